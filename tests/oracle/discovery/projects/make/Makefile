OCAMLC = ocamlc
YACC = ocamlyacc
SYNTAX = ast.cmo parser.cmo lexer.cmo

all: calcul traduit

calcul: syntax machine.ml calcul.ml
	$(OCAMLC) -o calcul $(SYNTAX) machine.ml calcul.ml

traduit: syntax term.ml traduit.ml
	$(OCAMLC) -o traduit $(SYNTAX) term.ml traduit.ml

syntax: ast.ml lexer.mll parser.mly
	ocamllex -q lexer.mll
	$(YACC) parser.mly
	$(OCAMLC) -c ast.ml parser.mli parser.ml lexer.ml

clean:
	rm -f *.cm[io] calcul traduit lexer.ml parser.ml parser.mli
