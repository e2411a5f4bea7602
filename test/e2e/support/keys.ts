import { PASSWORD } from './app';

export const dialogOf = (app) => app.page.getByRole('dialog');
export const cardOf = (app) => app.page.getByRole('region', { name: 'Current account' });
export const rowsOf = (app) =>
  app.page.getByRole('list', { name: 'Accounts', exact: true }).getByRole('listitem');

/** Fills the open dialog's fields by their labels, and presses one of its buttons. */
export async function submit(app, fields, button) {
  const dialog = dialogOf(app);
  for (const [label, text] of Object.entries(fields)) {
    await dialog.getByLabel(label, { exact: true }).fill(text);
  }
  await dialog.getByRole('button', { name: button, exact: true }).click();
}

export const twice = (label = 'Password', password = PASSWORD) => ({
  [label]: password,
  [`Repeat ${label.toLowerCase()}`]: password,
});

export const pick = (app, item) =>
  dialogOf(app)
    .getByRole('button', { name: new RegExp(`^${item}`) })
    .click();

export async function paste(app, text) {
  await app.button('Import').click();
  await submit(app, { 'Or paste it': text }, 'Continue');
}

export function drop(app, name, bytes) {
  return app.page.evaluate(
    (file) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Uint8Array.from(file.bytes, (c) => c.charCodeAt(0))], file.name),
      );
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    { name, bytes: bytes.toString('latin1') },
  );
}
