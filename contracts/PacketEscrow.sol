// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {IPacketEscrow} from "./IPacketEscrow.sol";
import {Messages, Offer, Stake} from "./lib/Messages.sol";
import {PARTIES, PROVIDER_SEAT, Rules, SEATS} from "./lib/Rules.sol";
import {PacketToken} from "./PacketToken.sol";

/// @title The escrow of pkt.red
/// @notice See `IPacketEscrow` for what each step does.
/// @dev Made for PacketToken alone, which calls nobody back and takes no fee on a transfer.
contract PacketEscrow is IPacketEscrow {
    using SafeERC20 for PacketToken;

    struct Record {
        /// @dev Zero before the start and `ENDED` after the payout, so a session is paid only once.
        bytes32 gameHash;
        /// @dev Kept apart from the secrets, because zero is a secret too.
        bool[PARTIES] revealed;
        bytes32[PARTIES] secrets;
    }

    bytes32 private constant ENDED = bytes32(uint256(1));
    uint256 private constant BOND_STAKES = SEATS;

    /// @notice Who created this contract. See `PacketDeployer` for why a wallet asks.
    address public immutable DEPLOYER = msg.sender;

    /// @notice What games are played for.
    PacketToken public immutable TOKEN;

    mapping(bytes32 session => Record record) private _records;

    constructor(PacketToken token) {
        TOKEN = token;
    }

    /// @inheritdoc IPacketEscrow
    function start(
        Offer calldata offer,
        bytes calldata signature,
        SignedStake[SEATS] calldata stakes,
        SignedPermit[] calldata permits
    ) external {
        Game memory game = _open(offer, signature);
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            _seat(game, seat, stakes[seat]);
        }
        _records[game.session].gameHash = keccak256(abi.encode(game));
        emit Started(game.session, game);

        for (uint256 i = 0; i < permits.length; ++i) {
            _tryPermit(permits[i]);
        }
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            TOKEN.safeTransferFrom(game.players[seat], address(this), offer.amount);
        }
        TOKEN.safeTransferFrom(offer.provider, address(this), BOND_STAKES * offer.amount);
    }

    /// @inheritdoc IPacketEscrow
    function settle(Game calldata game, bytes32[PARTIES] calldata secrets) external {
        Record storage record = _running(game);
        for (uint256 seat = 0; seat < PARTIES; ++seat) {
            _checkSecret(game, seat, secrets[seat]);
        }
        record.gameHash = ENDED;
        _settle(game, secrets);
    }

    /// @inheritdoc IPacketEscrow
    function reveal(Game calldata game, uint256 seat, bytes32 secret) external {
        Record storage record = _running(game);
        if (block.timestamp > game.deadline) revert DeadlinePassed(game.deadline, block.timestamp);
        if (seat >= PARTIES) revert NoSuchSeat(seat);
        _checkSecret(game, seat, secret);
        if (record.revealed[seat]) return;

        record.revealed[seat] = true;
        record.secrets[seat] = secret;
        emit Revealed(game.session, seat, secret);
    }

    /// @inheritdoc IPacketEscrow
    function expire(Game calldata game) external {
        Record storage record = _running(game);
        if (block.timestamp <= game.deadline) {
            revert DeadlineNotPassed(game.deadline, block.timestamp);
        }
        record.gameHash = ENDED;

        bool[PARTIES] memory revealed = record.revealed;
        uint256 revealers = 0;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            if (revealed[seat]) ++revealers;
        }
        bool providerWithheld = !revealed[PROVIDER_SEAT];
        if (!providerWithheld && revealers == SEATS) return _settle(game, record.secrets);

        uint256 amount = game.terms.amount;
        uint256[SEATS] memory payouts;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            if (providerWithheld) payouts[seat] = 2 * amount;
            else if (revealers == 0) payouts[seat] = amount;
            else if (revealed[seat]) payouts[seat] = (SEATS * amount) / revealers;
        }
        emit Expired(game.session, providerWithheld, payouts);
        _pay(game, payouts);
    }

    /// @inheritdoc IPacketEscrow
    function hasStarted(bytes32 session) external view returns (bool) {
        return _records[session].gameHash != 0;
    }

    function _settle(Game calldata game, bytes32[PARTIES] memory secrets) private {
        (, uint256[SEATS] memory payouts) = Rules.settle(game.terms, secrets);
        emit Settled(game.session, secrets, payouts);
        _pay(game, payouts);
    }

    /// @dev The provider gets whatever the players do not, so a game pays out just what it took in.
    function _pay(Game calldata game, uint256[SEATS] memory payouts) private {
        uint256 held = (SEATS + BOND_STAKES) * game.terms.amount;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            held -= payouts[seat];
            if (payouts[seat] != 0) TOKEN.safeTransfer(game.players[seat], payouts[seat]);
        }
        if (held != 0) TOKEN.safeTransfer(game.provider, held);
    }

    /// @dev Anyone who sees a permit can submit it first, so its failure must not stop the game.
    /// If the allowance really is missing, taking the stake fails.
    function _tryPermit(SignedPermit calldata p) private {
        // solhint-disable-next-line no-empty-blocks
        try TOKEN.permit(p.owner, address(this), p.value, p.deadline, p.v, p.r, p.s) {} catch {}
    }

    /// @dev The game that the Offer describes, with its seats still empty.
    function _open(
        Offer calldata offer,
        bytes calldata signature
    ) private view returns (Game memory game) {
        if (msg.sender != offer.provider) revert NotProvider(msg.sender, offer.provider);
        if (block.timestamp > offer.startBy) revert OfferLapsed(offer.startBy, block.timestamp);

        game.terms = Messages.terms(offer);
        if (!Rules.inRange(game.terms)) {
            revert TermsOutOfRange(offer.amount, offer.rules, offer.feeBps);
        }

        game.session = _digest(Messages.hash(offer));
        if (_records[game.session].gameHash != 0) revert AlreadyStarted(game.session);
        _checkSignature(offer.provider, game.session, signature);

        game.provider = offer.provider;
        game.deadline = block.timestamp + offer.revealWindow;
        game.commitments[PROVIDER_SEAT] = offer.commitment;
    }

    function _seat(Game memory game, uint256 seat, SignedStake calldata signed) private view {
        address player = signed.player;
        if (player == game.provider) revert ProviderSeated(seat);
        for (uint256 earlier = 0; earlier < seat; ++earlier) {
            if (game.players[earlier] == player) revert SeatedTwice(player);
        }

        Stake memory stake = Stake({
            session: game.session,
            provider: game.provider,
            amount: game.terms.amount,
            commitment: signed.commitment
        });
        _checkSignature(player, _digest(Messages.hash(stake)), signed.signature);

        game.players[seat] = player;
        game.commitments[seat] = signed.commitment;
    }

    /// @dev The record of a game that started exactly as given, and has not ended.
    function _running(Game calldata game) private view returns (Record storage record) {
        record = _records[game.session];
        bytes32 gameHash = record.gameHash;
        if (gameHash == ENDED) revert AlreadyEnded(game.session);
        if (gameHash != keccak256(abi.encode(game))) revert UnknownGame(game.session);
    }

    function _digest(bytes32 structHash) private view returns (bytes32) {
        bytes32 domainHash = Messages.hashDomain(block.chainid, address(this));
        return MessageHashUtils.toTypedDataHash(domainHash, structHash);
    }

    function _checkSignature(
        address signer,
        bytes32 digest,
        bytes calldata signature
    ) private pure {
        if (!Messages.isSignedBy(signer, digest, signature)) revert BadSignature(signer);
    }

    function _checkSecret(Game calldata game, uint256 seat, bytes32 secret) private pure {
        if (Rules.commitmentTo(secret) != game.commitments[seat]) revert SecretMismatch(seat);
    }
}
