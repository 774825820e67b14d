// An endless ECHO must not flood the page, so the page gets the first lines as they come, and the
// last ones when the run ends. In between, `hold` tells it that some lines are being held back.

const HEAD_LINES = 2000;
const TAIL_LINES = 100;
const CHARACTERS = 200_000;

export function rationed(print, hold) {
  const tail = [];
  let [lines, characters, skipped] = [0, 0, 0];
  return {
    echo(line) {
      if (!tail.length) {
        if (lines++ < HEAD_LINES && characters < CHARACTERS) {
          characters += line.length;
          return print(`${line}\n`);
        }
        characters = 0;
        hold();
      }
      tail.push(line);
      characters += line.length;
      while (tail.length > TAIL_LINES || (tail.length > 1 && characters > CHARACTERS)) {
        characters -= tail.shift().length;
        skipped++;
      }
    },
    end() {
      if (skipped) print(`…\n(lines left out: ${skipped.toLocaleString("en")})\n…\n`);
      if (tail.length) print(`${tail.join("\n")}\n`);
    },
  };
}
