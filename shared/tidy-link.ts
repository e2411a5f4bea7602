import { HongbaoError } from './errors';

export const MAX_LINK_LENGTH = 2000;

/** A link without what chat and mail programs put in and around it. */
export function tidyLink(text: string): string {
  if (text.length > MAX_LINK_LENGTH) {
    throw new HongbaoError(
      'limit-exceeded',
      `An invite has at most ${MAX_LINK_LENGTH} characters.`,
    );
  }
  return text
    .replace(/[\s\u200b]/gu, '')
    .replace(/^[<("'“]+|[>)"'”.,!]+$/g, '')
    .replaceAll('&amp;', '&');
}
