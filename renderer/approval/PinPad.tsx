import { Button } from '../ui/Button';
import { TextField } from '../ui/Field';

const MAX_DIGITS = 50;
/** Numbered as on a keyboard's number pad, which is how a Trezor counts them. */
const POSITIONS = ['Top', 'Middle', 'Bottom'].flatMap((row, down) =>
  ['left', 'centre', 'right'].map((column, across) => ({
    name: `${row} ${column}`,
    digit: 7 - 3 * down + across,
  })),
);

interface PinPadProps {
  positions: string;
  onChange: (positions: string) => void;
  problem: string | undefined;
}

/** Blank keys: only the device shows which digit is where, so this computer never learns the PIN. */
export function PinPad({ positions, onChange, problem }: PinPadProps) {
  const change = (text: string) => onChange(text.replace(/[^1-9]/g, '').slice(0, MAX_DIGITS));
  const hint = 'Press the places where your device shows your PIN’s digits, or use the number pad.';
  return (
    <div className="row wide">
      <div className="pin-pad" role="group" aria-label="PIN pad">
        {POSITIONS.map(({ name, digit }) => (
          <Button key={digit} aria-label={name} onClick={() => change(`${positions}${digit}`)}>
            •
          </Button>
        ))}
      </div>
      <TextField
        label="PIN"
        type="password"
        autoFocus
        value={positions}
        onChange={change}
        hint={hint}
        problem={problem}
      />
    </div>
  );
}
