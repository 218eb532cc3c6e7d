/** The little arithmetic that the measures share. */

export function sum<Key extends string>(list: readonly Record<Key, number>[], key: Key): number {
  return list.reduce((total, item) => total + item[key], 0);
}

export function most(figures: readonly number[]): number {
  return Math.max(0, ...figures);
}

export function rounded(figure: number, digits = 1): number {
  return Number(figure.toFixed(digits));
}

/** The share of `us` in which none of these callbacks ran. */
export function freeShare(
  turns: readonly { startUs: number; endUs: number }[],
  us: number,
): number {
  return rounded(1 - (sum(turns, "endUs") - sum(turns, "startUs")) / us, 3);
}
