// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Offer} from "./lib/Messages.sol";
import {PARTIES, SEATS, Terms} from "./lib/Rules.sol";

/// @title Holds the stakes of pkt.red games and pays them out by the rules
/// @notice There is no owner, no upgrade and no pause. Seats 0 to 4 are the players; wherever
/// secrets and commitments are counted, the provider is seat 5.
interface IPacketEscrow {
    enum Stage {
        NotStarted,
        Running,
        Settled,
        ProviderWithheld,
        PlayersWithheld
    }

    /// @notice When a secret was recorded. `Late` is after the players' deadline, which is still in
    /// time for the provider's secret and for no other.
    enum Timing {
        Missing,
        Early,
        Late
    }

    /// @notice A started game. Only its hash is stored, so every later call passes it back in.
    struct Game {
        bytes32 session;
        address provider;
        Terms terms;
        /// @dev The players'. The provider's is one `revealWindow` later.
        uint256 deadline;
        address[SEATS] players;
        bytes32[PARTIES] commitments;
    }

    /// @notice A player's Stake message, less the fields that follow from the Offer.
    struct SignedStake {
        address player;
        bytes32 commitment;
        bytes signature;
    }

    /// @notice An EIP-2612 permit whose spender is the escrow.
    struct SignedPermit {
        address owner;
        uint256 value;
        uint256 deadline;
        uint8 v;
        bytes32 r;
        bytes32 s;
    }

    /// @notice What is on record for one commitment.
    struct Recording {
        Timing timing;
        /// @dev Zero while missing.
        bytes32 secret;
    }

    /// @notice All that is stored of a session. Before its start, every number is zero.
    struct Status {
        Stage stage;
        /// @dev `keccak256(abi.encode(game))`.
        bytes32 gameHash;
        uint256 startTime;
        uint256 deadline;
        uint256 providerDeadline;
        /// @dev As `block.number` gives them, which on some rollups is the parent chain's number.
        uint256 startBlock;
        uint256 endBlock;
        Recording[] recordings;
    }

    /// @notice The stakes and the bond are held.
    /// @param session The EIP-712 digest of the game's Offer.
    /// @param game All that anyone needs to continue it.
    event Started(bytes32 indexed session, Game game);

    /// @notice `reveal` put a secret on record.
    /// @param session The EIP-712 digest of the game's Offer.
    /// @param seat Whose secret it is.
    /// @param secret What that seat committed to.
    event Revealed(bytes32 indexed session, uint256 seat, bytes32 secret);

    /// @notice `record` put a secret on record. It need not be one of the game's.
    /// @param session The EIP-712 digest of the game's Offer.
    /// @param secret It counts for every seat that committed to it.
    /// @param late Whether the players' deadline had passed.
    event Recorded(bytes32 indexed session, bytes32 secret, bool late);

    /// @notice The game was paid by the rules.
    /// @param session The EIP-712 digest of the game's Offer.
    /// @param secrets In seat order.
    /// @param payouts What each player received. The provider received the rest.
    event Settled(bytes32 indexed session, bytes32[PARTIES] secrets, uint256[SEATS] payouts);

    /// @notice The game was paid without its draw, because a secret was withheld.
    /// @param session The EIP-712 digest of the game's Offer.
    /// @param providerWithheld If false, only players did.
    /// @param payouts What each player received. See `expire` for the rest.
    event Expired(bytes32 indexed session, bool providerWithheld, uint256[SEATS] payouts);

    error NotProvider(address sender, address provider);
    error TermsOutOfRange(uint256 amount, uint8 rules, uint16 feeBps);
    error OfferLapsed(uint256 startBy, uint256 time);
    error AlreadyStarted(bytes32 session);
    error BadSignature(address signer);
    error ProviderSeated(uint256 seat);
    error SeatedTwice(address player);
    error UnknownGame(bytes32 session);
    error AlreadyEnded(bytes32 session);
    error NoSuchSeat(uint256 seat);
    error SecretMismatch(uint256 seat);
    error TooManySecrets(uint256 count, uint256 limit);
    error DeadlinePassed(uint256 deadline, uint256 time);
    error DeadlineNotPassed(uint256 deadline, uint256 time);

    /// @notice Takes one stake from each player, and five from the provider as a bond. Only the
    /// Offer's provider may call it, once per session, and no later than `startBy`.
    /// @param offer The table's Offer. Its EIP-712 digest is the session.
    /// @param signature The provider's signature of the Offer.
    /// @param stakes In seat order.
    /// @param permits Submitted before any token moves. One that fails is ignored.
    function start(
        Offer calldata offer,
        bytes calldata signature,
        SignedStake[SEATS] calldata stakes,
        SignedPermit[] calldata permits
    ) external;

    /// @notice Pays by the rules and returns the bond. Anyone may call it until the players'
    /// deadline. After that only the provider may, or a withholder could wait for the provider's
    /// secret and then choose.
    /// @param game As `Started` gave it.
    /// @param secrets In seat order.
    function settle(Game calldata game, bytes32[PARTIES] calldata secrets) external;

    /// @notice Records a secret, which proves that its owner did not withhold it. Anyone may call it
    /// until that seat's deadline. A secret that is already on record changes nothing.
    /// @param game As `Started` gave it.
    /// @param seat Whose secret it is.
    /// @param secret What that seat committed to.
    function reveal(Game calldata game, uint256 seat, bytes32 secret) external;

    /// @notice Records secrets without knowing whose they are. Anyone may call it while the game
    /// runs, until the provider's deadline. A secret that is already on record changes nothing.
    /// @param session The digest of the game's Offer.
    /// @param secrets At most six, in any order.
    function record(bytes32 session, bytes32[] calldata secrets) external;

    /// @notice Ends a game by the secrets on record, of which a player's counts only if it was not
    /// late. Anyone may call it after the players' deadline if the provider's secret is on record,
    /// and otherwise after the provider's deadline.
    /// With all six, it settles. Without the provider's, each player gets their stake and one more
    /// from the bond. Otherwise the players who revealed get their stakes back, the provider gets
    /// its bond and its fee, and what is left of the missing stakes stays here for good. If no
    /// player revealed, each is refunded, less a fifth of the fee.
    /// @param game As `Started` gave it.
    function expire(Game calldata game) external;

    /// @notice Whether a session was ever started. A node's logs can lag, so their silence proves nothing.
    /// @param session The digest of its Offer.
    /// @return True from its start on, also after its payout.
    function hasStarted(bytes32 session) external view returns (bool);

    /// @notice Where a session stands, so that keeping a stake needs no logs.
    /// @param session The digest of its Offer.
    /// @param commitments The secrets to look up. Those given only to `settle` are not on record.
    /// @return status With one recording for each commitment, in their order.
    function statusOf(
        bytes32 session,
        bytes32[] calldata commitments
    ) external view returns (Status memory status);
}
