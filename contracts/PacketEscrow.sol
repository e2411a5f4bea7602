// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {IPacketEscrow} from "./IPacketEscrow.sol";
import {Messages, Offer, Stake} from "./lib/Messages.sol";
import {PARTIES, PROVIDER_SEAT, Rules, SEATS} from "./lib/Rules.sol";
import {SecretBook} from "./lib/SecretBook.sol";
import {PacketToken} from "./PacketToken.sol";

/// @title The escrow of pkt.red
/// @notice See `IPacketEscrow` for what each step does.
/// @dev Made for PacketToken alone, which calls nobody back and takes no fee on a transfer.
contract PacketEscrow is IPacketEscrow {
    using SafeERC20 for PacketToken;
    using SecretBook for SecretBook.Book;

    /// @dev Fills one slot.
    struct Progress {
        /// @dev Only ever moves on, so a session is started once and paid once.
        Stage stage;
        uint64 deadline;
        uint32 revealWindow;
        uint64 startBlock;
        uint64 endBlock;
    }

    struct Table {
        bytes32 gameHash;
        Progress progress;
        SecretBook.Book secrets;
    }

    uint256 private constant BOND_STAKES = SEATS;
    uint256 private constant GAME_BYTES = 17 * 32;

    /// @notice Who created this contract. See `PacketDeployer` for why a wallet asks.
    address public immutable DEPLOYER = msg.sender;

    /// @notice What games are played for.
    PacketToken public immutable TOKEN;

    mapping(bytes32 session => Table table) private _tables;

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
        bytes32 domain = Messages.hashDomain(block.chainid, address(this));
        Game memory game = _open(domain, offer, signature);
        _seat(domain, game, stakes);
        Table storage table = _tables[game.session];
        table.gameHash = keccak256(abi.encode(game));
        table.progress = Progress({
            stage: Stage.Running,
            deadline: uint64(game.deadline),
            revealWindow: offer.revealWindow,
            startBlock: uint64(block.number),
            endBlock: 0
        });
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
        Table storage table = _tableOf(game);
        if (block.timestamp > game.deadline && msg.sender != game.provider) {
            revert NotProvider(msg.sender, game.provider);
        }
        for (uint256 seat = 0; seat < PARTIES; ++seat) {
            _checkSecret(game, seat, secrets[seat]);
        }
        _settle(table, game, secrets);
    }

    /// @inheritdoc IPacketEscrow
    function reveal(Game calldata game, uint256 seat, bytes32 secret) external {
        Table storage table = _tableOf(game);
        if (seat >= PARTIES) revert NoSuchSeat(seat);
        _checkNotPassed(seat == PROVIDER_SEAT ? _providerDeadline(table) : game.deadline);
        _checkSecret(game, seat, secret);
        if (table.secrets.add(secret, block.timestamp > game.deadline)) {
            emit Revealed(game.session, seat, secret);
        }
    }

    /// @inheritdoc IPacketEscrow
    function record(bytes32 session, bytes32[] calldata secrets) external {
        Table storage table = _running(session);
        if (secrets.length > PARTIES) revert TooManySecrets(secrets.length, PARTIES);
        _checkNotPassed(_providerDeadline(table));
        bool late = block.timestamp > table.progress.deadline;
        for (uint256 i = 0; i < secrets.length; ++i) {
            if (table.secrets.add(secrets[i], late)) emit Recorded(session, secrets[i], late);
        }
    }

    /// @inheritdoc IPacketEscrow
    function expire(Game calldata game) external {
        Table storage table = _tableOf(game);
        (Timing timing, bytes32 providerSecret) = table.secrets.find(
            game.commitments[PROVIDER_SEAT]
        );
        if (timing == Timing.Missing) {
            _checkPassed(_providerDeadline(table));
            _forfeitBond(table, game);
        } else {
            _checkPassed(game.deadline);
            _judgePlayers(table, game, providerSecret);
        }
    }

    /// @inheritdoc IPacketEscrow
    function hasStarted(bytes32 session) external view returns (bool) {
        return _tables[session].progress.stage != Stage.NotStarted;
    }

    /// @inheritdoc IPacketEscrow
    function statusOf(
        bytes32 session,
        bytes32[] calldata commitments
    ) external view returns (Status memory status) {
        Table storage table = _tables[session];
        Progress memory progress = table.progress;
        status = Status({
            stage: progress.stage,
            gameHash: table.gameHash,
            startTime: progress.deadline - progress.revealWindow,
            deadline: progress.deadline,
            providerDeadline: _providerDeadline(table),
            startBlock: progress.startBlock,
            endBlock: progress.endBlock,
            recordings: new Recording[](commitments.length)
        });
        for (uint256 i = 0; i < commitments.length; ++i) {
            (Timing timing, bytes32 secret) = table.secrets.find(commitments[i]);
            status.recordings[i] = Recording({timing: timing, secret: secret});
        }
    }

    function _forfeitBond(Table storage table, Game calldata game) private {
        uint256 due = 2 * game.terms.amount;
        uint256[SEATS] memory payouts = [due, due, due, due, due];
        emit Expired(game.session, true, payouts);
        _end(table, game, Stage.ProviderWithheld, payouts, 0);
    }

    /// @dev A forfeit goes to nobody. Whoever received it could gain by having an ally withhold.
    function _judgePlayers(
        Table storage table,
        Game calldata game,
        bytes32 providerSecret
    ) private {
        uint256 amount = game.terms.amount;
        bytes32[PARTIES] memory secrets;
        secrets[PROVIDER_SEAT] = providerSecret;
        uint256[SEATS] memory payouts;
        uint256 missing = 0;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            Timing timing;
            (timing, secrets[seat]) = table.secrets.find(game.commitments[seat]);
            if (timing == Timing.Early) payouts[seat] = amount;
            else ++missing;
        }
        if (missing == 0) return _settle(table, game, secrets);

        uint256 fee = Rules.fee(game.terms);
        uint256 burnt = 0;
        if (missing == SEATS) {
            uint256 refund = amount - fee / SEATS;
            payouts = [refund, refund, refund, refund, refund];
        } else {
            burnt = missing * amount - fee;
        }
        emit Expired(game.session, false, payouts);
        _end(table, game, Stage.PlayersWithheld, payouts, burnt);
    }

    function _settle(
        Table storage table,
        Game calldata game,
        bytes32[PARTIES] memory secrets
    ) private {
        (, uint256[SEATS] memory payouts) = Rules.settle(game.terms, secrets);
        emit Settled(game.session, secrets, payouts);
        _end(table, game, Stage.Settled, payouts, 0);
    }

    /// @dev The provider gets whatever is neither paid to a player nor burnt, so a game never pays
    /// out more than it took in.
    function _end(
        Table storage table,
        Game calldata game,
        Stage ending,
        uint256[SEATS] memory payouts,
        uint256 burnt
    ) private {
        Progress storage progress = table.progress;
        (progress.stage, progress.endBlock) = (ending, uint64(block.number));

        uint256 held = (SEATS + BOND_STAKES) * game.terms.amount - burnt;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            uint256 payout = payouts[seat];
            held -= payout;
            if (payout != 0) TOKEN.safeTransfer(game.players[seat], payout);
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
        bytes32 domain,
        Offer memory offer,
        bytes calldata signature
    ) private view returns (Game memory game) {
        if (msg.sender != offer.provider) revert NotProvider(msg.sender, offer.provider);
        if (block.timestamp > offer.startBy) revert OfferLapsed(offer.startBy, block.timestamp);

        game.terms = Messages.terms(offer);
        if (!Rules.inRange(game.terms)) {
            revert TermsOutOfRange(offer.amount, offer.rules, offer.feeBps);
        }

        game.session = MessageHashUtils.toTypedDataHash(domain, Messages.hash(offer));
        if (_tables[game.session].gameHash != 0) revert AlreadyStarted(game.session);
        _checkSignature(offer.provider, game.session, signature);

        game.provider = offer.provider;
        game.deadline = block.timestamp + offer.revealWindow;
        game.commitments[PROVIDER_SEAT] = offer.commitment;
    }

    function _seat(
        bytes32 domain,
        Game memory game,
        SignedStake[SEATS] calldata stakes
    ) private pure {
        address[SEATS] memory players = game.players;
        Stake memory stake = Stake({
            session: game.session,
            provider: game.provider,
            amount: game.terms.amount,
            commitment: 0
        });
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            SignedStake calldata signed = stakes[seat];
            address player = signed.player;
            if (player == stake.provider) revert ProviderSeated(seat);

            stake.commitment = signed.commitment;
            bytes32 digest = MessageHashUtils.toTypedDataHash(domain, Messages.hash(stake));
            _checkSignature(player, digest, signed.signature);

            // Seats that are still empty hold the zero address, which signs nothing.
            bool seated =
                player == players[0] ||
                    player == players[1] ||
                    player == players[2] ||
                    player == players[3];
            if (seated) revert SeatedTwice(player);
            players[seat] = player;
            game.commitments[seat] = signed.commitment;
        }
    }

    function _running(bytes32 session) private view returns (Table storage table) {
        table = _tables[session];
        Stage stage = table.progress.stage;
        if (stage == Stage.NotStarted) revert UnknownGame(session);
        if (stage != Stage.Running) revert AlreadyEnded(session);
    }

    /// @dev The table of a game that started exactly as given, and has not ended.
    function _tableOf(Game calldata game) private view returns (Table storage table) {
        table = _running(game.session);
        // Each caller takes the game first. Encoding it anew would cost more, for the same bytes.
        bytes32 gameHash = keccak256(msg.data[4:4 + GAME_BYTES]);
        if (table.gameHash != gameHash) revert UnknownGame(game.session);
    }

    function _providerDeadline(Table storage table) private view returns (uint256) {
        return uint256(table.progress.deadline) + table.progress.revealWindow;
    }

    function _checkNotPassed(uint256 deadline) private view {
        if (block.timestamp > deadline) revert DeadlinePassed(deadline, block.timestamp);
    }

    function _checkPassed(uint256 deadline) private view {
        if (block.timestamp <= deadline) revert DeadlineNotPassed(deadline, block.timestamp);
    }

    /// @dev Accepts what `Messages.isSignedBy` does, without copying the signature to memory.
    function _checkSignature(
        address signer,
        bytes32 digest,
        bytes calldata signature
    ) private pure {
        (address found, ECDSA.RecoverError fault, ) = ECDSA.tryRecoverCalldata(digest, signature);
        if (fault != ECDSA.RecoverError.NoError || found != signer) revert BadSignature(signer);
    }

    function _checkSecret(Game calldata game, uint256 seat, bytes32 secret) private pure {
        if (SecretBook.commitmentTo(secret) != game.commitments[seat]) revert SecretMismatch(seat);
    }
}
