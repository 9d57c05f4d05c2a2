/** A copy without the fields whose value is `undefined`, which would hide defaults when spread. */
export function withoutUndefined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}
