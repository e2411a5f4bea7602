// Preloaded into the built command. At its FAULT_STEP-th step of writing to the disk, FAULT=kill
// ends the process at once, FAULT=fail fills the disk, and FAULT=garble writes other bytes.
// FAULT=copy copies FAULT_FOLDER at every step, as a kill there would leave it, into FAULT_COPIES.
// FAULT=full refuses every write for as long as the file FAULT_WHILE exists.
const { process } = globalThis;
const fs = process.getBuiltinModule('node:fs');
const { FAULT, FAULT_STEP, FAULT_FOLDER, FAULT_COPIES, FAULT_WHILE } = process.env;
let step = 0;

const noSpace = (syscall) => Object.assign(new Error('no space left'), { code: 'ENOSPC', syscall });

function guard(
  target,
  name,
  { counts = () => true, partly = () => {}, rest = (...args) => args } = {},
) {
  const original = target[name].bind(target);
  target[name] = async (...args) => {
    if (FAULT === 'full' && /^(write|append)File$/.test(name) && fs.existsSync(FAULT_WHILE))
      throw noSpace(name);
    if (FAULT === 'copy' && counts(...args)) {
      await partly(original, ...args);
      fs.cpSync(FAULT_FOLDER, `${FAULT_COPIES}/${++step}`, { recursive: true });
      return original(...rest(...args));
    }
    if (!counts(...args) || ++step !== Number(FAULT_STEP)) return original(...args);
    fs.writeSync(2, `fault at ${name}\n`);
    await partly(original, ...args);
    if (FAULT === 'garble') return undefined;
    if (FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
    throw noSpace(name);
  };
}

const open = fs.promises.open;
fs.promises.open = async (...args) => {
  const file = await open(...args);
  guard(file, 'writeFile', {
    partly: (write, data) => write(data.slice(0, data.length / 2)),
    rest: (data) => [data.slice(data.length / 2)],
  });
  guard(file, 'appendFile', { counts: () => false });
  guard(file, 'sync');
  return file;
};
guard(fs.promises, 'open', { counts: (_path, flags) => flags === 'wx' });
guard(fs.promises, 'rename');
guard(fs.promises, 'rm');
