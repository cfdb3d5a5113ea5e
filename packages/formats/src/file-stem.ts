/** A file name from users' names, with nothing in it that a path or a shell would act on. */
export function fileStem(names: readonly string[]): string {
  return names.flatMap((name) => name.slice(0, 40).match(/[\p{L}\p{N}_]+/gu) ?? []).join('-');
}
