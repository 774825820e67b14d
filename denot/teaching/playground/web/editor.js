// CodeMirror. It leaves Tab alone, so that the keyboard can always get out.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { highlighting } from "./highlighting.js";

// Left to itself, Chromium takes a minute to delete a line with thousands of coloured words.
function typeOverSelection({ inputType, data, cancelable }, view) {
  if (inputType !== "insertText" || !data || !cancelable) return false;
  if (view.state.selection.main.empty) return false;
  view.dispatch(view.state.replaceSelection(data), {
    userEvent: "input.type",
    scrollIntoView: true,
  });
  return true;
}

function goToError(view) {
  forEachDiagnostic(view.state, ({ severity }, anchor, head) => {
    if (severity === "error") view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
  });
  return true;
}

export class Editor {
  #view;
  #extensions;
  #language = new Compartment();

  constructor(parent, onEdit) {
    this.#view = new EditorView({ parent });
    this.#extensions = [
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      EditorView.lineWrapping,
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      keymap.of([
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
        ...historyKeymap,
        { key: "F8", run: goToError },
      ]),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit(state.doc.toString());
      }),
    ];
  }

  // Starts a new history, so that undoing never brings one program into another's draft.
  open({ program, language }) {
    const extensions = [this.#extensions, this.#language.of(highlighting(language))];
    this.#view.setState(EditorState.create({ doc: program, extensions }));
  }

  setLanguage(language) {
    this.#view.dispatch({ effects: this.#language.reconfigure(highlighting(language)) });
  }

  underline(marks) {
    const { state } = this.#view;
    const diagnostics = marks.map(({ start, end, message }, index) => ({
      from: Math.min(start, state.doc.length),
      to: Math.min(end, state.doc.length),
      severity: index ? "info" : "error",
      message,
    }));
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  focus() {
    this.#view.focus();
  }
}
