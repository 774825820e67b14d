(* APS0, written for denot's tests. It has two faults on purpose, each marked FAULT. *)

type typ = Int | Bool | Arrow of typ list * typ

type expr =
  | Num of int
  | Name of string
  | If of expr * expr * expr
  | Apply of expr * expr list
  | Lambda of (string * typ) list * expr

type definition =
  | Const of string * typ * expr
  | Rec of string * typ * (string * typ) list * expr

type program = definition list * expr
