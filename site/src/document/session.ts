/** Uses the tab's session storage, which outlives a reload and ends with the tab. It may be forbidden, or full. */
export function inStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
