import fc from "fast-check";
import { expect, test } from "vitest";
import { isPlainPython } from "../../src/python/plain/statements.ts";
import { runPython } from "../workspace/pythons.ts";

const SAMPLE = `import os.path as p , sys
from . import ( a , b as c )
@ wrap ( 1 , key = 2 )
class A ( B , metaclass = M ) :
    size : int = 0x1F
    async def f ( self , a , / , b = 1 , * rest , c : str = "x" , ** more ) -> None :
        async with open ( a ) as h , g ( ) :
            x , * y = [ i ** 2 for i in h if not i is None ] [ 1 : : 2 ]
        while ( n := len ( y ) ) > 1.5 :
            try :
                del y [ 0 ] , self . z
            except ( E , F ) as e :
                raise G from e
            finally :
                n += - 1 if a else ~ b
        return lambda q , r = 1 : { q : r , ** more } or { * y } and f"{a!r:>{b}}"
for k in range ( 3 ) :
    if k in ( 1 , ) : continue
    elif k : assert k , 'no'
    else : break
`;
const WORDS = SAMPLE.split(/(?<=\S) (?=\S)|(?=\n)/);
const place = fc.nat(WORDS.length - 1);

/** The sample with one word dropped, replaced or put in. */
const mutant = fc
  .tuple(place, fc.nat(1), fc.option(place, { freq: 3 }))
  .map(([at, dropped, source]) => WORDS.toSpliced(at, dropped, ...(source === null ? [] : [WORDS[source]])).join(" "));

const PARSES = `import ast, json, sys, warnings
warnings.simplefilter("ignore")
def parses(text):
    try:
        return bool(ast.parse(text))
    except SyntaxError:
        return False
print(json.dumps([parses(text) for text in json.load(sys.stdin)]))`;

test("everyday syntax needs no parse", () => {
  expect(isPlainPython(SAMPLE)).toBe(true);
});

test("nothing that Python refuses is taken for well-formed", () => {
  const passed = fc.sample(mutant, { seed: 8, numRuns: 6000 }).filter(isPlainPython);
  const verdicts = JSON.parse(runPython("python3", ["-c", PARSES], { input: JSON.stringify(passed) }));
  const changedLine = (text: string) => text.split("\n").find((line) => !SAMPLE.includes(line.trimEnd()));
  expect(passed.length).toBeGreaterThan(500);
  expect(passed.filter((_, at) => !verdicts[at]).map(changedLine)).toEqual([]);
});
