/** Refuses a name that is taken, since saved results would change their meaning. */
export function addRow<Row>(table: Readonly<Record<string, Row>>, name: string, row: Row): void {
  if (name in table) throw new Error(`The name "${name}" is taken.`);
  Object.assign(table, { [name]: row });
}
