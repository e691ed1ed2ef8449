// DEFLATE, as in RFC 1951. The browser's own decoder is asynchronous, and printing does not wait.

const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** For each pattern of the next bits, the symbol that it begins with and that code's length. */
function huffmanTable(lengths) {
  const table = new Uint16Array(1 << Math.max(1, ...lengths));
  for (let length = 1, code = 0; 1 << length <= table.length; length++, code <<= 1) {
    lengths.forEach((own, symbol) => {
      if (own !== length) return;
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed |= ((code >> bit) & 1) << (length - 1 - bit);
      for (let at = reversed; at < table.length; at += 1 << length) table[at] = (symbol << 4) | length;
      code++;
    });
  }
  return table;
}

/** The `size` bytes that were compressed into `packed`, a string with one character for each byte. */
function inflate(packed, size) {
  const bytes = new Uint8Array(size);
  let [position, written] = [0, 0];
  const peek = () => {
    const at = position >> 3;
    return (packed.charCodeAt(at) | (packed.charCodeAt(at + 1) << 8) | (packed.charCodeAt(at + 2) << 16)) >> (position & 7);
  };
  const bits = (count) => {
    const value = peek() & ((1 << count) - 1);
    position += count;
    return value;
  };
  const symbolOf = (table) => {
    const entry = table[peek() & (table.length - 1)];
    position += entry & 15;
    return entry >> 4;
  };
  const fixedCodes = () => [
    Array.from({ length: 288 }, (_, symbol) => (symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8)),
    Array(30).fill(5),
  ];
  const givenCodes = () => {
    const [literals, distances, given] = [bits(5) + 257, bits(5) + 1, bits(4) + 4];
    const own = Array(19).fill(0);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, given)) own[symbol] = bits(3);
    const [table, lengths] = [huffmanTable(own), []];
    while (lengths.length < literals + distances) {
      const symbol = symbolOf(table);
      const count = symbol < 16 ? 1 : symbol === 16 ? 3 + bits(2) : symbol === 17 ? 3 + bits(3) : 11 + bits(7);
      lengths.push(...Array(count).fill(symbol < 16 ? symbol : symbol === 16 ? lengths.at(-1) : 0));
    }
    return [lengths.slice(0, literals), lengths.slice(literals)];
  };
  // Lengths and distances come in groups of 2 ** `group` codes, each with one more extra bit.
  const amount = (code, group) => {
    const extra = (code >> group) - 1;
    return extra < 1 ? code : (((1 << group) | (code & ((1 << group) - 1))) << extra) + bits(extra);
  };
  for (let last = 0; !last; ) {
    last = bits(1);
    const kind = bits(2);
    if (kind === 0) {
      position = (position + 7) & ~7;
      const count = bits(16);
      position += 16;
      for (let i = 0; i < count; i++) bytes[written++] = bits(8);
      continue;
    }
    const [literals, distances] = (kind === 1 ? fixedCodes() : givenCodes()).map(huffmanTable);
    for (let symbol; (symbol = symbolOf(literals)) !== 256; ) {
      if (written >= size) throw new Error("This page is damaged. Make it again.");
      if (symbol < 256) {
        bytes[written++] = symbol;
        continue;
      }
      const end = written + (symbol === 285 ? 258 : 3 + amount(symbol - 257, 2));
      const back = 1 + amount(symbolOf(distances), 1);
      for (; written < end; written++) bytes[written] = bytes[written - back];
    }
  }
  return bytes;
}
