(* One executable prints the term, the verdict and the output. It runs at the project's root. *)
open Aps

let banner text = Printf.printf "==== %s ====\n%!" text

let () =
  let program = Parser.program Lexer.token (Lexing.from_channel (open_in Sys.argv.(1))) in
  let term = Term.program program ^ "." in
  banner "Terme Prolog";
  print_endline term;
  banner "Typage";
  ignore (Sys.command ("echo " ^ Filename.quote term ^ " | swipl -g verdict -t halt lib/rules.pl"));
  banner "Sortie";
  Printf.printf "%d\n" (Machine.run program)
