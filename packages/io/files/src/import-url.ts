// A file of its own in the command's bundle: one that holds a native `import()` cannot start from cached code.
export const importUrl = (url: string): Promise<Record<string, unknown>> => import(url);
