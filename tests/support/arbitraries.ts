import fc from 'fast-check';

/** Text joined from these pieces, with some of any Unicode between them. */
export function soup(pieces: string[], maxLength = 12) {
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  );
  return fc.array(piece, { maxLength, size: 'max' }).map((parts) => parts.join(''));
}

/** Text that would break out of HTML, XML, JSON, YAML, Markdown or a header, if it could. */
export const hostileText = soup(
  String.raw`]]> <![CDATA[ </title> <script> </script> <!-- --> & &amp; &lt; < > " ' \ ] [ ]( ) # --- * _ : % ? x 日本 $& {{ {`
    .split(' ')
    .concat(' ', '\n', '\r\n', '\u0001', '\u2028', '\uFFFF', '`'),
);
