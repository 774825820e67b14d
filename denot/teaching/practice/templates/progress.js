// Where the progress is kept: in the browser's storage, or by the page that frames this one, as a
// sandboxed frame has no storage of its own.
/* exported Progress */

class Progress {
  // `exercise` is any text that tells one exercise from another.
  constructor(exercise) {
    let hash = 0;
    for (const character of exercise) hash = (hash * 131 + character.codePointAt(0)) % (2 ** 45 - 55);
    this.key = `denot:practice:1:${hash.toString(36)}`;
  }

  // Null forgets it.
  keep(value) {
    try {
      if (value === null) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify(value));
    } catch {
      if (parent !== window) parent.postMessage({ denot: "keep", key: this.key, value }, "*");
    }
  }

  // Calls `resume` with what was kept, now or later, if anything was.
  recall(resume) {
    let text;
    try {
      text = localStorage.getItem(this.key);
    } catch {
      if (parent === window) return;
      addEventListener("message", ({ source, data }) => {
        const isAnswer = source === parent && data?.denot === "kept" && data.key === this.key;
        if (isAnswer && data.value) resume(data.value);
      });
      parent.postMessage({ denot: "recall", key: this.key }, "*");
    }
    try {
      if (text) resume(JSON.parse(text));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
}
