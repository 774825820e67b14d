open Ast

type value = Z of int | F of (value list -> value)

let number = function Z n -> n | F _ -> failwith "not a number"
let truth b = Z (if b then 1 else 0)
let binary f = F (function [ a; b ] -> f (number a) (number b) | _ -> failwith "two arguments")

let primitives =
  [ ("true", Z 1); ("false", Z 0);
    ("not", F (fun vs -> Z (1 - number (List.hd vs))));
    ("eq", binary (fun a b -> truth (a = b)));
    ("lt", binary (fun a b -> truth (a < b)));
    ("add", binary (fun a b -> Z (a + b)));
    ("sub", binary (fun a b -> Z (a - b)));
    ("div", binary (fun a b -> Z (a / b)));
    ("mul", binary (fun _ _ -> raise Not_found)) (* FAULT: every product crashes *) ]

let bind parameters values env = List.rev (List.combine (List.map fst parameters) values) @ env

let rec eval env = function
  | Num n -> Z n
  | Name x -> List.assoc x env
  | If (test, yes, no) -> eval env (if number (eval env test) = 1 then yes else no)
  | Lambda (parameters, body) -> F (fun values -> eval (bind parameters values env) body)
  | Apply (f, arguments) -> (
      match eval env f with
      | F f -> f (List.map (eval env) arguments)
      | Z _ -> failwith "not a function")

let define env = function
  | Const (x, _, e) -> (x, eval env e) :: env
  | Rec (x, _, parameters, body) ->
      let rec f values = eval ((x, F f) :: bind parameters values env) body in
      (x, F f) :: env

let run (definitions, e) = number (eval (List.fold_left define primitives definitions) e)
