import { Notice } from '../../ui/Notice';

export function PhraseWords({ words }: { words: string[] }) {
  return (
    <>
      <Notice tone="warning">
        Write these words on paper, in order. Whoever has them has the money, so never photograph
        them or type them into a website.
      </Notice>
      <ol className="phrase-words" aria-label="Recovery phrase">
        {words.map((word, index) => (
          <li key={index}>{word}</li>
        ))}
      </ol>
    </>
  );
}
