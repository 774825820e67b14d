let () =
  let program = Parser.program Lexer.token (Lexing.from_channel (open_in Sys.argv.(1))) in
  print_endline (Term.program program ^ ".")
