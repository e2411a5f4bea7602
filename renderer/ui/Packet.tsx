import './packet.css';

/** The red packet: the app's mark, and what a finished game comes in. */
export function Packet({ width }: { width: number }) {
  return (
    <svg className="packet" viewBox="0 0 120 160" width={width} aria-hidden="true">
      <rect className="packet-body" width="120" height="160" rx="14" />
      <path className="packet-shade" d="M0 40h120v8Q60 92 0 48z" />
      <path
        className="packet-flap"
        d="M0 14A14 14 0 0 1 14 0h92a14 14 0 0 1 14 14v30Q60 84 0 44z"
      />
      <path
        className="packet-trim"
        d="M26 128q8.5-10 17 0t17 0 17 0 17 0M34.5 139q8.5-10 17 0t17 0 17 0"
      />
      <g className="packet-coin">
        <circle cx="60" cy="66" r="19" />
        <circle className="packet-coin-rim" cx="60" cy="66" r="15" />
        <rect className="packet-coin-hole" x="54.5" y="60.5" width="11" height="11" rx="1.5" />
      </g>
    </svg>
  );
}
