// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {RLPReader} from "solidity-rlp/contracts/RLPReader.sol";

/// @dev A stretch of memory that is still to be read. After a fault a cursor has `failed` and reads
/// only zeros, so a caller reads on and checks once at the end.
struct Cursor {
    uint256 position;
    uint256 end;
    bool failed;
}

/// @title A guard around RLPReader
/// @notice Reads canonical RLP one item at a time, and never reverts.
/// @dev RLPReader believes every length it meets and accepts any spelling of a value. So this finds
/// each item, checks that it lies inside its list and has its shortest form, and only then lets
/// RLPReader convert it. No sum here can overflow: a length has at most eight bytes.
library RlpCursor {
    using RLPReader for RLPReader.RLPItem;

    uint256 private constant STRING_PREFIX = 0x80;
    uint256 private constant LIST_PREFIX = 0xc0;
    uint256 private constant MAX_SHORT_LENGTH = 55;

    function from(bytes memory data) internal pure returns (Cursor memory) {
        RLPReader.RLPItem memory whole = RLPReader.toRlpItem(data);
        return Cursor({position: whole.memPtr, end: whole.memPtr + whole.len, failed: false});
    }

    function copy(Cursor memory self) internal pure returns (Cursor memory) {
        return Cursor({position: self.position, end: self.end, failed: self.failed});
    }

    function atEnd(Cursor memory self) internal pure returns (bool) {
        return self.position == self.end;
    }

    /// @dev Whether everything was read, and without a fault.
    function finished(Cursor memory self) internal pure returns (bool) {
        return !self.failed && self.position == self.end;
    }

    /// @dev Steps over one item without looking into it. Its content is the `length` bytes before
    /// the cursor's new position.
    function skip(Cursor memory self) internal pure returns (bool isList, uint256 length) {
        unchecked {
            // This may read past the end. If those bytes matter, the item is found not to fit.
            uint256 word = _wordAt(self.position);
            uint256 prefix = word >> 248;
            uint256 header = 1;
            bool shortest = true;
            isList = prefix >= LIST_PREFIX;
            length = prefix - (isList ? LIST_PREFIX : STRING_PREFIX);

            if (prefix < STRING_PREFIX) {
                (header, length) = (0, 1);
            } else if (length > MAX_SHORT_LENGTH) {
                uint256 digits = length - MAX_SHORT_LENGTH;
                header += digits;
                length = (word << 8) >> (256 - 8 * digits);
                shortest = length > MAX_SHORT_LENGTH && uint8(word >> 240) != 0;
            } else if (prefix == STRING_PREFIX + 1) {
                shortest = uint8(word >> 240) >= STRING_PREFIX;
            }

            uint256 next = self.position + header + length;
            if (shortest && next <= self.end) self.position = next;
            else self.failed = true;
        }
    }

    /// @dev A cursor over the content of the next item, which must be a list.
    function open(Cursor memory self) internal pure returns (Cursor memory list) {
        (bool isList, uint256 length) = skip(self);
        if (!isList || self.failed) {
            self.failed = list.failed = true;
        } else {
            list.end = self.position;
            unchecked {
                list.position = list.end - length;
            }
        }
    }

    /// @dev Fails unless the opened list was read to its end.
    function close(Cursor memory self, Cursor memory list) internal pure {
        if (!finished(list)) self.failed = true;
    }

    function readUint(Cursor memory self, uint256 bits) internal pure returns (uint256 value) {
        (RLPReader.RLPItem memory item, uint256 length) = _string(self, 0, bits >> 3);
        if (self.failed || length == 0) return 0;
        value = item.toUint();
        unchecked {
            bool leadingZero = value >> (8 * (length - 1)) == 0;
            if (leadingZero) self.failed = true;
        }
    }

    function readAddress(Cursor memory self) internal pure returns (address value) {
        (RLPReader.RLPItem memory item, ) = _string(self, 20, 20);
        if (!self.failed) value = item.toAddress();
    }

    function readBytes32(Cursor memory self) internal pure returns (bytes32 value) {
        (RLPReader.RLPItem memory item, ) = _string(self, 32, 32);
        if (!self.failed) value = bytes32(item.toUintStrict());
    }

    function readBytes(
        Cursor memory self,
        uint256 size
    ) internal pure returns (bytes memory value) {
        (RLPReader.RLPItem memory item, ) = _string(self, size, size);
        if (!self.failed) value = item.toBytes();
    }

    /// @dev The next item, which RLPReader may be given unless the cursor has failed.
    function _string(
        Cursor memory self,
        uint256 minLength,
        uint256 maxLength
    ) private pure returns (RLPReader.RLPItem memory item, uint256 length) {
        item.memPtr = self.position;
        bool isList;
        (isList, length) = skip(self);
        if (isList || length < minLength || length > maxLength) self.failed = true;
        unchecked {
            item.len = self.position - item.memPtr;
        }
    }

    function _wordAt(uint256 position) private pure returns (uint256 word) {
        // solhint-disable-next-line no-inline-assembly
        assembly {
            word := mload(position)
        }
    }
}
