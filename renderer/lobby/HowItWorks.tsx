import './lobby.css';

const STEPS = [
  ['Stake', 'Five players stake the same amount. Each seals a secret number.'],
  ['Reveal', 'The secrets are opened, and together they decide five draws.'],
  ['Open', 'The smallest draw pays for the packet. All five share it, by their draws.'],
] as const;

export function HowItWorks() {
  return (
    <ol className="how-it-works" aria-label="How a game goes">
      {STEPS.map(([step, words]) => (
        <li key={step}>
          <strong>{step}</strong>
          <span className="soft">{words}</span>
        </li>
      ))}
    </ol>
  );
}
