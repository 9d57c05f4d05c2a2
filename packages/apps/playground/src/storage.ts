// A browser may refuse storage, or run out of it. The page then works all the same, and only forgets.
type Store = 'localStorage' | 'sessionStorage';

export function recall(store: Store, key: string): string | undefined {
  try {
    return window[store].getItem(`tensekit.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Gives whether it is stored. */
export function remember(store: Store, key: string, value: string): boolean {
  try {
    window[store].setItem(`tensekit.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
