// An endless ECHO must not flood the page: it gets the start as it comes, and then only the end.

const HEAD_LINES = 2000;
const TAIL_LINES = 100;
const CHARACTERS = 200_000;

export function rationed(print) {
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
        print("…\n");
      }
      tail.push(line);
      characters += line.length;
      while (tail.length > TAIL_LINES || (tail.length > 1 && characters > CHARACTERS)) {
        characters -= tail.shift().length;
        skipped++;
      }
    },
    end() {
      if (tail.length)
        print(`(lines left out: ${skipped.toLocaleString("en")})\n…\n${tail.join("\n")}\n`);
    },
  };
}
