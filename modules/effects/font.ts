/** A proportional font for printable ASCII: capitals of five rows, and a sixth row for descenders. */
import { refuse } from "../base/check.js";
import { quote } from "../base/names.js";

/** The characters from the space to "~", in order. Spaces part them. */
const SHEET = `
.. # #.# .#.#. .#### ##..# .#.. # .# #. ..... ... .. ... . ..#
.. # #.# ##### #.#.. ##.#. #.#. # #. .# #.#.# .#. .. ... . ..#
.. # ... .#.#. .###. ..#.. .#.. . #. .# .###. ### .. ### . .#.
.. . ... ##### ..#.# .#.## #.## . #. .# #.#.# .#. .. ... . #..
.. # ... .#.#. ####. #..## .##. . .# #. ..... ... .# ... # #..
.. . ... ..... ..#.. ..... ...# . .. .. ..... ... #. ... . ...

### .#. ##. ##. #.# ### .## ### ### ### . .. ..# ... #.. ##.
#.# ##. ..# ..# #.# #.. #.. ..# #.# #.# # .# .#. ### .#. ..#
#.# .#. .#. .#. ### ##. ### .#. ### ### . .. #.. ... ..# .#.
#.# .#. #.. ..# ..# ..# #.# .#. #.# ..# # .# .#. ### .#. ...
### ### ### ##. ..# ##. ### .#. ### ##. . #. ..# ... #.. .#.
... ... ... ... ... ... ... ... ... ... . .. ... ... ... ...

.###. .##. ###. .### ###. ### ### .### #..# ### ..# #..# #.. #...# #..# .##.
#...# #..# #..# #... #..# #.. #.. #... #..# .#. ..# #.#. #.. ##.## ##.# #..#
#.### #### ###. #... #..# ##. ##. #.## #### .#. ..# ##.. #.. #.#.# #.## #..#
#.##. #..# #..# #... #..# #.. #.. #..# #..# .#. #.# #.#. #.. #...# #..# #..#
#.... #..# ###. .### ###. ### #.. .### #..# ### .#. #..# ### #...# #..# .##.
.###. .... .... .... .... ... ... .... .... ... ... .... ... ..... .... ....

###. .##. ###. .### ### #..# #...# #...# #.# #.# #### ## #.. ## .#. ...
#..# #..# #..# #... .#. #..# #...# #...# #.# #.# ...# #. #.. .# #.# ...
###. #..# ###. .##. .#. #..# .#.#. #.#.# .#. .#. .##. #. .#. .# ... ...
#... #.#. #.#. ...# .#. #..# .#.#. ##.## #.# .#. #... #. ..# .# ... ...
#... .#.# #..# ###. .#. .##. ..#.. #...# #.# .#. #### ## ..# ## ... ...
.... .... .... .... ... .... ..... ..... ... ... .... .. ... .. ... ###

#. ... #.. ... ..# ... .## ... #.. # .# #.. #. ..... ... ...
.# .## ##. .## .## .#. #.. .## ##. . .. #.# #. ####. ##. .#.
.. #.# #.# #.. #.# ### ##. #.# #.# # .# ##. #. #.#.# #.# #.#
.. #.# #.# #.. #.# #.. #.. .## #.# # .# #.# #. #.#.# #.# #.#
.. .## ##. .## .## .## #.. ..# #.# # .# #.# .# #.#.# #.# .#.
.. ... ... ... ... ... ... ##. ... . #. ... .. ..... ... ...

... ... ... ... .#. ... ... ..... ... ... ... .## # ##. ....
##. .## #.# .## ### #.# #.# #...# #.# #.# ### .#. # .#. .#.#
#.# #.# ##. ##. .#. #.# #.# #.#.# .#. #.# .#. #.. # ..# #.#.
#.# #.# #.. ..# .#. #.# #.# #.#.# .#. .## #.. .#. # .#. ....
##. .## #.. ##. ..# .## .#. .#.#. #.# ..# ### .## # ##. ....
#.. ..# ... ... ... ... ... ..... ... ##. ... ... # ... ....
`;

export const CAPITAL_HEIGHT = 5;
export const LONGEST_TEXT = 200;

const FIRST_CODE = 32;
const WIDEST = 5;
/** So many characters are set between two calls of `attend`. */
const PIECE = 16;

/** Text as it is set: a byte for each column, whose lowest bit is the top row. */
export type Columns = Readonly<Uint8Array>;

function glyphsOf(block: string): Columns[] {
  const rows = block.split("\n").map((row) => row.split(" "));
  return rows[0].map((top, glyph) =>
    Uint8Array.from(top, (_, x) =>
      rows.reduce((bits, row, y) => (row[glyph][x] === "#" ? bits | (1 << y) : bits), 0),
    ),
  );
}

/** For each character, its width and then its columns. One table takes less flash than 95. */
const GLYPHS = Uint8Array.from(
  SHEET.trim()
    .split("\n\n")
    .flatMap(glyphsOf)
    .flatMap((glyph) => [glyph.length, ...glyph, ...new Array(WIDEST - glyph.length).fill(0)]),
);

/** Sets a text, with an empty column between its characters. `attend` is called every few ms. */
export function setText(name: string, text: unknown, max: number, attend?: () => void): Columns {
  if (typeof text !== "string" || text.length > max) {
    return refuse(name, `a text of up to ${max} characters`, text);
  }
  const columns = new Uint8Array(text.length * (WIDEST + 1));
  let end = 0;
  for (let i = 0, length = text.length; i < length; i++, end++) {
    if (i % PIECE === 0) attend?.();
    let at = (text.charCodeAt(i) - FIRST_CODE) * (WIDEST + 1);
    let width = GLYPHS[at];
    if (width === undefined) {
      const [found] = text.slice(i, i + 2);
      throw new RangeError(`${name} has ${quote(found)}, but the font has only printable ASCII`);
    }
    while (width-- > 0) columns[end++] = GLYPHS[++at];
  }
  return columns.slice(0, end && end - 1);
}
