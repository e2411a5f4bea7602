// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Cancel, Messages, Offer, Ready, Reveal, Settle, Stake} from "./Messages.sol";
import {Cursor, RlpCursor} from "./RlpCursor.sol";
import {SEATS} from "./Rules.sol";

uint256 constant MAX_MESSAGES = 64;

/// @dev Numbered as in a transcript.
enum MessageType {
    Malformed,
    Offer,
    Stake,
    Ready,
    Reveal,
    Settle,
    Cancel
}

struct SignedMessage {
    MessageType kind;
    address signer;
    /// @dev The ABI encoding of the struct that `kind` names.
    bytes fields;
    bytes32 structHash;
    bytes signature;
}

struct Envelope {
    uint256 chainId;
    address escrow;
    /// @dev Stands before the first message.
    Cursor messages;
}

/// @title The RLP form of a game
/// @notice Reads a transcript. A fault in the input is reported, never reverted.
library Transcript {
    using RlpCursor for Cursor;

    uint256 private constant VERSION = 1;
    uint256 private constant MAX_BYTES = 64 * 1024;
    uint256 private constant SIGNATURE_BYTES = 65;

    /// @dev Reads the header and leaves the messages unread. Any fault outside them is unreadable.
    function open(
        bytes calldata transcript
    ) internal pure returns (Envelope memory envelope, bool readable) {
        if (transcript.length > MAX_BYTES) return (envelope, false);

        Cursor memory whole = RlpCursor.from(transcript);
        Cursor memory items = whole.open();
        uint256 version = items.readUint(256);
        envelope.chainId = items.readUint(256);
        envelope.escrow = items.readAddress();
        envelope.messages = items.open();
        whole.close(items);
        readable = version == VERSION && whole.finished();
    }

    /// @dev Looks ahead without moving the cursor.
    function exceedsLimit(Cursor memory messages) internal pure returns (bool) {
        Cursor memory ahead = messages.copy();
        for (uint256 count = 0; count <= MAX_MESSAGES; ++count) {
            ahead.skip();
            if (ahead.failed) return false;
        }
        return true;
    }

    /// @dev The next message, or one of type `Malformed`.
    function readMessage(
        Cursor memory messages
    ) internal pure returns (SignedMessage memory message) {
        Cursor memory items = messages.open();
        uint256 number = items.readUint(8);
        if (number > uint256(type(MessageType).max)) return message;

        message.signer = items.readAddress();
        Cursor memory fields = items.open();
        (message.fields, message.structHash) = _readFields(MessageType(number), fields);
        items.close(fields);
        message.signature = items.readBytes(SIGNATURE_BYTES);
        if (items.finished()) message.kind = MessageType(number);
    }

    function _readFields(
        MessageType kind,
        Cursor memory fields
    ) private pure returns (bytes memory, bytes32) {
        if (kind == MessageType.Offer) return _readOffer(fields);
        if (kind == MessageType.Stake) return _readStake(fields);
        if (kind == MessageType.Ready) return _readReady(fields);
        if (kind == MessageType.Reveal) return _readReveal(fields);
        if (kind == MessageType.Settle) return _readSettle(fields);
        if (kind == MessageType.Cancel) return _readCancel(fields);
        return ("", 0);
    }

    function _readOffer(Cursor memory fields) private pure returns (bytes memory, bytes32) {
        Offer memory offer;
        offer.provider = fields.readAddress();
        offer.commitment = fields.readBytes32();
        offer.amount = fields.readUint(256);
        offer.rules = uint8(fields.readUint(8));
        offer.feeBps = uint16(fields.readUint(16));
        offer.startBy = uint64(fields.readUint(64));
        offer.revealWindow = uint32(fields.readUint(32));
        return (abi.encode(offer), Messages.hash(offer));
    }

    function _readStake(Cursor memory fields) private pure returns (bytes memory, bytes32) {
        Stake memory stake;
        stake.session = fields.readBytes32();
        stake.provider = fields.readAddress();
        stake.amount = fields.readUint(256);
        stake.commitment = fields.readBytes32();
        return (abi.encode(stake), Messages.hash(stake));
    }

    function _readReady(Cursor memory fields) private pure returns (bytes memory, bytes32) {
        Ready memory ready;
        ready.session = fields.readBytes32();

        Cursor memory players = fields.open();
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            ready.players[seat] = players.readAddress();
        }
        fields.close(players);

        Cursor memory commitments = fields.open();
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            ready.commitments[seat] = commitments.readBytes32();
        }
        fields.close(commitments);
        return (abi.encode(ready), Messages.hash(ready));
    }

    function _readReveal(Cursor memory fields) private pure returns (bytes memory, bytes32) {
        Reveal memory reveal;
        reveal.session = fields.readBytes32();
        reveal.secret = fields.readBytes32();
        return (abi.encode(reveal), Messages.hash(reveal));
    }

    function _readSettle(Cursor memory fields) private pure returns (bytes memory, bytes32) {
        Settle memory settle;
        settle.session = fields.readBytes32();
        settle.secret = fields.readBytes32();

        Cursor memory payouts = fields.open();
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            settle.payouts[seat] = payouts.readUint(256);
        }
        fields.close(payouts);
        return (abi.encode(settle), Messages.hash(settle));
    }

    function _readCancel(Cursor memory fields) private pure returns (bytes memory, bytes32) {
        Cancel memory cancel = Cancel(fields.readBytes32());
        return (abi.encode(cancel), Messages.hash(cancel));
    }
}
