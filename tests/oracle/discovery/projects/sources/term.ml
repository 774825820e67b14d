open Ast
open Printf

let list f items = "[" ^ String.concat "," (List.map f items) ^ "]"

let rec typ = function
  | Int -> "int"
  | Bool -> "bool"
  | Arrow (ts, t) -> sprintf "arrow(%s,%s)" (list typ ts) (typ t)

let parameters = list (fun (x, t) -> sprintf "'%s':%s" x (typ t))

let rec expr = function
  | Num n -> sprintf "num(%d)" n
  | Name x -> sprintf "name('%s')" x
  | If (a, b, c) -> sprintf "if(%s,%s,%s)" (expr a) (expr b) (expr c)
  | Apply (f, es) -> sprintf "apply(%s,%s)" (expr f) (list expr es)
  | Lambda (ps, e) -> sprintf "lambda(%s,%s)" (parameters ps) (expr e)

let definition = function
  | Const (x, t, e) -> sprintf "const('%s',%s,%s)" x (typ t) (expr e)
  | Rec (x, t, ps, e) -> sprintf "rec('%s',%s,%s,%s)" x (typ t) (parameters ps) (expr e)

let program (definitions, e) = sprintf "prog(%s,echo(%s))" (list definition definitions) (expr e)
