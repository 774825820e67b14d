// Colours for the three languages, whose words come from their grammars.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { site } from "./site.js";

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.standard(tags.variableName), class: "primitive" },
  { tag: tags.number, class: "number" },
  { tag: tags.comment, class: "comment" },
]);

function kindOfWord(language, word) {
  if (site.primitives[language]?.includes(word)) return "variableName.standard";
  return site.keywords[language].includes(word) ? "keyword" : "variableName";
}

export function highlighting(language) {
  const words = StreamLanguage.define({
    languageData: { commentTokens: { block: { open: "(*", close: "*)" } } },
    startState: () => ({ inComment: false }),
    token(stream, state) {
      if (state.inComment || stream.match("(*")) {
        state.inComment = !stream.match(/^.*?\*\)/);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      if (stream.match(/^-?\d+/)) return "number";
      if (stream.match(/^[A-Za-z]\w*/)) return kindOfWord(language, stream.current());
      stream.next();
      return null;
    },
  });
  return [words, syntaxHighlighting(colours)];
}
