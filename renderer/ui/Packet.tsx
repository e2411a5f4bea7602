import './packet.css';

interface PacketProps {
  width: number;
  /** Written on its front, which needs a width of 120 or more. */
  greeting?: string | undefined;
  /** When this turns true, the flap lifts and the gold slides out. */
  isOpen?: boolean;
}

/** The red packet: the app's mark, and what a finished game comes in. */
export function Packet({ width, greeting, isOpen = false }: PacketProps) {
  return (
    <span className={isOpen ? 'packet open' : 'packet'} style={{ width }}>
      <svg viewBox="0 0 120 160" aria-hidden="true">
        <path className="packet-lifted-flap" d="M0 16V0q60-62 120 0v16z" />
        <rect className="packet-shade" width="120" height="80" rx="14" />
        <g className="packet-slip">
          <rect x="16" y="6" width="88" height="90" rx="7" />
          <circle className="packet-coin-rim" cx="60" cy="36" r="17" />
          <rect className="packet-coin-rim" x="54" y="30" width="12" height="12" rx="1.5" />
        </g>
        <path
          className="packet-body"
          d="M0 26q60 40 120 0v120a14 14 0 0 1-14 14H14a14 14 0 0 1-14-14z"
        />
        <g className="packet-flap">
          <path className="packet-shade" d="M0 40h120v8Q60 92 0 48z" />
          <path d="M0 14A14 14 0 0 1 14 0h92a14 14 0 0 1 14 14v30Q60 84 0 44z" />
        </g>
        {!greeting && (
          <path
            className="packet-trim"
            d="M26 128q8.5-10 17 0t17 0 17 0 17 0M34.5 139q8.5-10 17 0t17 0 17 0"
          />
        )}
        <g className="packet-coin">
          <circle cx="60" cy="66" r="19" />
          <circle className="packet-coin-rim" cx="60" cy="66" r="15" />
          <rect className="packet-shade" x="54.5" y="60.5" width="11" height="11" rx="1.5" />
        </g>
      </svg>
      {greeting && (
        <span className="packet-greeting">
          <bdi>{greeting}</bdi>
        </span>
      )}
    </span>
  );
}
