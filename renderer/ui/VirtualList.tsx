import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactNode } from 'react';

interface VirtualListProps<Item> {
  label: string;
  items: Item[];
  keyOf: (item: Item) => string;
  rowHeight: number;
  /** It scrolls past this many rows. */
  visibleRows: number;
  children: (item: Item) => ReactNode;
}

/** Draws only the rows in view, so that ten thousand scroll like ten. */
export function VirtualList<Item>({
  label,
  items,
  keyOf,
  rowHeight,
  visibleRows,
  children,
}: VirtualListProps<Item>) {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 6,
  });
  return (
    <div ref={scroller} className="virtual-list" style={{ maxHeight: rowHeight * visibleRows }}>
      <ul className="list" aria-label={label} style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => {
          const item = items[index];
          return (
            item && (
              <li
                key={keyOf(item)}
                aria-posinset={index + 1}
                aria-setsize={items.length}
                style={{ top: start, height: rowHeight }}
              >
                {children(item)}
              </li>
            )
          );
        })}
      </ul>
    </div>
  );
}
