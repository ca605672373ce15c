// Numbers that stand for the values in holes. They are compared millions of times, which texts are too slow for.

/** Never 0. */
export type Key = number;

export class Keys {
  private readonly keys = new Map<string, Key>();
  private readonly texts = [''];

  of(text: string): Key {
    let key = this.keys.get(text);
    if (!key) this.keys.set(text, (key = this.texts.push(text) - 1));
    return key;
  }

  textOf(key: Key): string {
    return this.texts[key];
  }
}
