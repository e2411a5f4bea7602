import { useState, type ReactNode } from 'react';
import { TextField } from './Field';

const SHORTEST = 8;

/**
 * A new password, typed twice. `confirmed` gives it if it will do, and otherwise has the fields
 * say why not.
 */
export function useNewPassword(label = 'Password'): {
  fields: ReactNode;
  confirmed: () => string | undefined;
} {
  const [password, setPassword] = useState('');
  const [repeated, setRepeated] = useState('');
  const [judged, setJudged] = useState(false);
  const tooShort = password.length < SHORTEST ? `Use at least ${SHORTEST} characters.` : undefined;
  const differs = password === repeated ? undefined : 'The two passwords differ.';

  const fields = (
    <>
      <TextField
        label={label}
        type="password"
        value={password}
        onChange={setPassword}
        hint="Nobody can reset it for you. A few unrelated words make a strong one."
        problem={judged ? tooShort : undefined}
      />
      <TextField
        label={`Repeat ${label.toLowerCase()}`}
        type="password"
        value={repeated}
        onChange={setRepeated}
        problem={judged ? differs : undefined}
      />
    </>
  );
  const confirmed = () => {
    setJudged(true);
    return (tooShort ?? differs) ? undefined : password;
  };
  return { fields, confirmed };
}
