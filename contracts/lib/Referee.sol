// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {Messages, Offer, Ready, Reveal, Settle, Stake} from "./Messages.sol";
import {PARTIES, PROVIDER_SEAT, Rules, SEATS} from "./Rules.sol";
import {MAX_MESSAGES, MessageType, SignedMessage} from "./Transcript.sol";

/// @notice Why a message is refused, in the order of checking.
enum Reason {
    None,
    Malformed,
    BadSignature,
    WrongSession,
    WrongOrder,
    WrongSigner,
    WrongTerms,
    WrongSeats,
    SecretMismatch,
    WrongPayout
}

enum Phase {
    Unopened,
    Staking,
    Revealing,
    Settled,
    Cancelled
}

/// @dev A game, as far as its messages have been admitted.
struct Table {
    bytes32 domainHash;
    Phase phase;
    bytes32 session;
    Offer offer;
    uint256 stakeCount;
    address[MAX_MESSAGES] stakers;
    bytes32[MAX_MESSAGES] stakedCommitments;
    Ready seats;
    uint256 revealCount;
    bool[SEATS] revealed;
    bytes32[PARTIES] secrets;
    uint256 loser;
    uint256[SEATS] payouts;
}

/// @title The referee of one game
/// @notice Follows a game message by message, and admits only what the rules allow next.
/// @dev The twin of shared/game/referee.ts. The order of the checks is part of the protocol.
library Referee {
    /// @dev Applies the message, or gives the first reason against it. After a refusal the table
    /// must not be used again.
    function admit(
        Table memory table,
        SignedMessage memory message
    ) internal pure returns (Reason) {
        MessageType kind = message.kind;
        if (kind == MessageType.Malformed) return Reason.Malformed;

        bytes32 digest = MessageHashUtils.toTypedDataHash(table.domainHash, message.structHash);
        if (!Messages.isSignedBy(message.signer, digest, message.signature)) {
            return Reason.BadSignature;
        }

        if (kind == MessageType.Offer) return _offer(table, message, digest);
        if (table.phase == Phase.Unopened) return Reason.WrongOrder;
        // Every other message has the session as its first field.
        if (abi.decode(message.fields, (bytes32)) != table.session) return Reason.WrongSession;

        if (kind == MessageType.Stake) return _stake(table, message);
        if (kind == MessageType.Ready) return _ready(table, message);
        if (kind == MessageType.Reveal) return _reveal(table, message);
        if (kind == MessageType.Settle) return _settle(table, message);
        return _cancel(table, message);
    }

    function _offer(
        Table memory table,
        SignedMessage memory message,
        bytes32 session
    ) private pure returns (Reason) {
        Offer memory offer = abi.decode(message.fields, (Offer));
        if (table.phase != Phase.Unopened) return Reason.WrongOrder;
        if (message.signer != offer.provider) return Reason.WrongSigner;
        if (!Rules.inRange(Messages.terms(offer))) return Reason.WrongTerms;

        table.phase = Phase.Staking;
        table.session = session;
        table.offer = offer;
        return Reason.None;
    }

    function _stake(
        Table memory table,
        SignedMessage memory message
    ) private pure returns (Reason) {
        Stake memory stake = abi.decode(message.fields, (Stake));
        (bool repeats, ) = _stakeOf(table, message.signer);
        if (table.phase != Phase.Staking || repeats) return Reason.WrongOrder;
        if (message.signer == table.offer.provider) return Reason.WrongSigner;
        if (stake.provider != table.offer.provider || stake.amount != table.offer.amount) {
            return Reason.WrongTerms;
        }

        table.stakers[table.stakeCount] = message.signer;
        table.stakedCommitments[table.stakeCount] = stake.commitment;
        ++table.stakeCount;
        return Reason.None;
    }

    function _ready(
        Table memory table,
        SignedMessage memory message
    ) private pure returns (Reason) {
        Ready memory ready = abi.decode(message.fields, (Ready));
        if (table.phase != Phase.Staking) return Reason.WrongOrder;
        if (message.signer != table.offer.provider) return Reason.WrongSigner;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            address player = ready.players[seat];
            (bool staked, bytes32 commitment) = _stakeOf(table, player);
            if (!staked || commitment != ready.commitments[seat]) return Reason.WrongSeats;
            if (_firstSeatOf(ready, player) != seat) return Reason.WrongSeats;
        }

        table.phase = Phase.Revealing;
        table.seats = ready;
        return Reason.None;
    }

    function _reveal(
        Table memory table,
        SignedMessage memory message
    ) private pure returns (Reason) {
        bytes32 secret = abi.decode(message.fields, (Reveal)).secret;
        if (table.phase != Phase.Revealing) return Reason.WrongOrder;
        uint256 seat = _firstSeatOf(table.seats, message.signer);
        if (seat == SEATS) return Reason.WrongSigner;
        if (table.revealed[seat]) return Reason.WrongOrder;
        if (Rules.commitmentTo(secret) != table.seats.commitments[seat])
            return Reason.SecretMismatch;

        table.revealed[seat] = true;
        table.secrets[seat] = secret;
        ++table.revealCount;
        return Reason.None;
    }

    function _settle(
        Table memory table,
        SignedMessage memory message
    ) private pure returns (Reason) {
        Settle memory settle = abi.decode(message.fields, (Settle));
        if (table.phase != Phase.Revealing || table.revealCount != SEATS) return Reason.WrongOrder;
        if (message.signer != table.offer.provider) return Reason.WrongSigner;
        if (Rules.commitmentTo(settle.secret) != table.offer.commitment)
            return Reason.SecretMismatch;

        table.secrets[PROVIDER_SEAT] = settle.secret;
        (table.loser, table.payouts) = Rules.settle(Messages.terms(table.offer), table.secrets);
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            if (settle.payouts[seat] != table.payouts[seat]) return Reason.WrongPayout;
        }

        table.phase = Phase.Settled;
        return Reason.None;
    }

    function _cancel(
        Table memory table,
        SignedMessage memory message
    ) private pure returns (Reason) {
        if (table.phase != Phase.Staking) return Reason.WrongOrder;
        if (message.signer != table.offer.provider) return Reason.WrongSigner;

        table.phase = Phase.Cancelled;
        return Reason.None;
    }

    function _stakeOf(
        Table memory table,
        address player
    ) private pure returns (bool staked, bytes32 commitment) {
        for (uint256 i = 0; i < table.stakeCount; ++i) {
            if (table.stakers[i] == player) return (true, table.stakedCommitments[i]);
        }
        return (false, 0);
    }

    /// @dev `SEATS` if the player has no seat.
    function _firstSeatOf(Ready memory ready, address player) private pure returns (uint256) {
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            if (ready.players[seat] == player) return seat;
        }
        return SEATS;
    }
}
