/** Undefined where the browser's storage is blocked, full or damaged. */
export function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function recall(key: string): unknown {
  return withStorage((storage) => JSON.parse(storage.getItem(key) ?? ""));
}

/** Undefined removes the key. Says whether the storage took it. */
export function remember(key: string, value: unknown): boolean {
  const taken = withStorage((storage) => {
    if (value === undefined) storage.removeItem(key);
    else storage.setItem(key, JSON.stringify(value));
    return true;
  });
  return taken ?? false;
}
