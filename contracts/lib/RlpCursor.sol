// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {RLPReader} from "solidity-rlp/contracts/RLPReader.sol";

/// @dev Once `failed`, a cursor reads only zeros, so a caller reads on and checks once at the end.
struct Cursor {
    RLPReader.Iterator items;
    bool failed;
}

/// @title Reads canonical RLP one item at a time, and never reverts
/// @dev RLPReader believes every length it reads and accepts any spelling of a value. Here each item
/// is checked to lie inside its list, in its shortest form, before RLPReader converts it.
library RlpCursor {
    using RLPReader for RLPReader.Iterator;
    using RLPReader for RLPReader.RLPItem;

    uint256 private constant MAX_SHORT_LENGTH = 55;
    uint256 private constant MAX_BARE_BYTE = 0x7f;

    function from(bytes memory data) internal pure returns (Cursor memory) {
        return from(RLPReader.toRlpItem(data));
    }

    /// @dev A cursor whose only item is this one.
    function from(RLPReader.RLPItem memory item) internal pure returns (Cursor memory) {
        return Cursor(RLPReader.Iterator(item, item.memPtr), false);
    }

    function atEnd(Cursor memory self) internal pure returns (bool) {
        return !self.items.hasNext();
    }

    /// @dev Whether everything was read, and without a fault.
    function finished(Cursor memory self) internal pure returns (bool) {
        return !self.failed && atEnd(self);
    }

    /// @dev The next item, with its content unread, and the length of that content.
    function next(
        Cursor memory self
    ) internal pure returns (RLPReader.RLPItem memory item, uint256 length) {
        if (self.failed || atEnd(self)) {
            self.failed = true;
            return (item, 0);
        }
        item = self.items.next();
        length = item.payloadLen();
        RLPReader.RLPItem memory outer = self.items.item;
        self.failed = self.items.nextPtr > outer.memPtr + outer.len || !_isShortest(item, length);
    }

    /// @dev A cursor over the next item, which must be a list.
    function open(Cursor memory self) internal pure returns (Cursor memory) {
        (RLPReader.RLPItem memory item, ) = next(self);
        if (self.failed || !item.isList()) {
            self.failed = true;
            return self;
        }
        return Cursor(item.iterator(), false);
    }

    /// @dev Fails unless the opened list was read to its end.
    function close(Cursor memory self, Cursor memory list) internal pure {
        if (!finished(list)) self.failed = true;
    }

    function readUint(Cursor memory self, uint256 bits) internal pure returns (uint256 value) {
        (RLPReader.RLPItem memory item, uint256 length) = next(self);
        if (!_expectString(self, item, length <= bits / 8)) return 0;
        value = item.toUint();
        bool leadingZero = length != 0 && value >> (8 * (length - 1)) == 0;
        if (leadingZero) self.failed = true;
    }

    function readAddress(Cursor memory self) internal pure returns (address) {
        (RLPReader.RLPItem memory item, uint256 length) = next(self);
        return _expectString(self, item, length == 20) ? item.toAddress() : address(0);
    }

    function readBytes32(Cursor memory self) internal pure returns (bytes32) {
        (RLPReader.RLPItem memory item, uint256 length) = next(self);
        return bytes32(_expectString(self, item, length == 32) ? item.toUintStrict() : 0);
    }

    function readBytes(
        Cursor memory self,
        uint256 size
    ) internal pure returns (bytes memory value) {
        (RLPReader.RLPItem memory item, uint256 length) = next(self);
        if (_expectString(self, item, length == size)) value = item.toBytes();
    }

    /// @return Whether the item may be converted.
    function _expectString(
        Cursor memory self,
        RLPReader.RLPItem memory item,
        bool rightLength
    ) private pure returns (bool) {
        if (!rightLength || item.isList()) self.failed = true;
        return !self.failed;
    }

    function _isShortest(
        RLPReader.RLPItem memory item,
        uint256 length
    ) private pure returns (bool) {
        uint256 header = item.len - length;
        if (header == 0) return true;
        if (header == 1) return length != 1 || item.isList() || item.toUint() > MAX_BARE_BYTE;
        // A long header is one byte and then the length, which must not begin with a zero.
        return length > MAX_SHORT_LENGTH && length >> (8 * (header - 2)) != 0;
    }
}
