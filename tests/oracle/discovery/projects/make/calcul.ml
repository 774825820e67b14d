let () =
  let program = Parser.program Lexer.token (Lexing.from_channel stdin) in
  Printf.printf "%d\n" (Machine.run program)
