import type { Preview } from '#shared/preview';

export function TransactionPreview({ preview }: { preview: Preview | 'running' }) {
  return preview === 'running' ? null : <p>{preview.reason}</p>;
}
