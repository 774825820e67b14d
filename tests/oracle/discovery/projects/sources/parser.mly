%{ open Ast %}
%token <int> NUM
%token <string> NAME
%token LB RB LP RP SEMI COLON COMMA STAR ARROW CONST FUN REC ECHO INT BOOL IF AND OR EOF
%start program
%type <Ast.program> program
%%
program: LB commands RB EOF { $2 };
commands:
  | ECHO expr { ([], $2) }
  | definition SEMI commands { ($1 :: fst $3, snd $3) };
definition:
  | CONST NAME typ expr { Const ($2, $3, $4) }
  | FUN NAME typ LB parameters RB expr { Const ($2, Arrow (List.map snd $5, $3), Lambda ($5, $7)) }
  | FUN REC NAME typ LB parameters RB expr { Rec ($3, Arrow (List.map snd $6, $4), $6, $8) };
typ: INT { Int } | BOOL { Bool } | LP types ARROW typ RP { Arrow ($2, $4) };
types: typ { [$1] } | typ STAR types { $1 :: $3 };
parameters:
  | NAME COLON typ { [($1, $3)] }
  | NAME COLON typ COMMA parameters { ($1, $3) :: $5 };
expr:
  | NUM { Num $1 }
  | NAME { Name $1 }
  | LP IF expr expr expr RP { If ($3, $4, $5) }
  | LP AND expr expr RP { If ($3, $4, Apply (Name "lt", [Num 0; Num 0])) }
  | LP OR expr expr RP { If ($3, Apply (Name "lt", [Num 0; Num 1]), $4) }
  | LP expr exprs RP { Apply ($2, $3) }
  | LB parameters RB expr { Lambda ($2, $4) };
exprs: expr { [$1] } | expr exprs { $1 :: $2 };
