/** One line of a text, read from the left in columns, with tab stops of four as in CommonMark. */
export class Line {
  readonly text: string;
  start: number;
  end: number;
  at: number;
  private column = 0;
  /** The columns left of a tab that was taken in part. */
  private spare = 0;

  constructor(text: string, start: number) {
    this.text = text;
    this.start = start;
    this.at = start;
    this.end = endOfLine(text, start);
  }

  /** The columns of white space ahead, and the offset of what follows them. */
  peek(): { indent: number; next: number } {
    let column = this.column + this.spare;
    let next = this.at;
    for (; this.text[next] === ' ' || this.text[next] === '\t'; next++)
      column += this.text[next] === ' ' ? 1 : 4 - (column % 4);
    return { indent: column - this.column, next };
  }

  /** Takes at most so many columns of white space, and says how many there were. */
  skip(columns: number): number {
    let left = columns;
    while (left > 0 && (this.spare > 0 || this.text[this.at] === ' ' || this.text[this.at] === '\t')) {
      if (this.spare === 0) this.spare = this.text[this.at++] === ' ' ? 1 : 4 - (this.column % 4);
      const taken = Math.min(left, this.spare);
      this.spare -= taken;
      this.column += taken;
      left -= taken;
    }
    return columns - left;
  }

  /** Moves to an offset, which may be on a later line. */
  moveTo(offset: number): void {
    if (offset > this.end) {
      this.start = this.text.lastIndexOf('\n', offset - 1) + 1;
      this.end = endOfLine(this.text, offset);
      [this.at, this.column] = [this.start, 0];
    }
    this.column += offset - this.at;
    this.at = offset;
    this.spare = 0;
  }

  /** What is left of a tab, as spaces. */
  get padding(): string {
    return ' '.repeat(this.spare);
  }

  get rest(): string {
    return this.text.slice(this.at, this.end);
  }
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}
