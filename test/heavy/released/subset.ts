const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);

/**
 * Where `today` lacks or changes something that `released` has. It may have more fields. A value
 * whose path matches `varies` need only keep its type.
 */
export function losses(released, today, varies = /$^./, path = '') {
  const changed = [`${path}: ${JSON.stringify(released)} became ${JSON.stringify(today)}`];
  if (kindOf(released) !== kindOf(today)) return changed;
  if (Array.isArray(released) && released.length !== today.length) return changed;
  if (typeof released === 'object' && released !== null) {
    return Object.keys(released).flatMap((key) =>
      losses(released[key], today[key], varies, `${path}.${key}`),
    );
  }
  return released === today || varies.test(path) ? [] : changed;
}
