{ open Parser }

rule token = parse
  | [' ' '\t' '\r' '\n'] { token lexbuf }
  | '[' { LB } | ']' { RB } | '(' { LP } | ')' { RP }
  | ';' { SEMI } | ':' { COLON } | ',' { COMMA } | '*' { STAR } | "->" { ARROW }
  | "CONST" { CONST } | "FUN" { FUN } | "REC" { REC } | "ECHO" { ECHO }
  | "int" { INT } | "bool" { BOOL } | "if" { IF } | "and" { AND } | "or" { OR }
  | '-'? ['0'-'9']+ as digits { NUM (int_of_string digits) }
  | ['a'-'z' 'A'-'Z'] ['a'-'z' 'A'-'Z' '0'-'9']* as name { NAME name }
  | eof { EOF }
