// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {IPacketEscrow} from "../IPacketEscrow.sol";

/// @title The secrets on record for one game, by their commitments
/// @notice A secret takes one slot, and the mapping that holds it says when it came.
/// @dev It is stored xor its commitment, so that a secret of zero differs from an empty slot. Only a
/// secret that is its own hash would not.
library SecretBook {
    struct Book {
        mapping(bytes32 commitment => bytes32 masked) early;
        mapping(bytes32 commitment => bytes32 masked) late;
    }

    /// @dev False if the secret was on record already.
    function add(Book storage book, bytes32 secret, bool late) internal returns (bool) {
        bytes32 commitment = commitmentTo(secret);
        if (book.early[commitment] != 0) return false;
        if (late && book.late[commitment] != 0) return false;
        (late ? book.late : book.early)[commitment] = secret ^ commitment;
        return true;
    }

    function find(
        Book storage book,
        bytes32 commitment
    ) internal view returns (IPacketEscrow.Timing timing, bytes32 secret) {
        bytes32 masked = book.early[commitment];
        if (masked != 0) return (IPacketEscrow.Timing.Early, masked ^ commitment);
        masked = book.late[commitment];
        if (masked != 0) return (IPacketEscrow.Timing.Late, masked ^ commitment);
        return (IPacketEscrow.Timing.Missing, 0);
    }

    /// @dev `Rules.commitmentTo`, without allocating memory.
    function commitmentTo(bytes32 secret) internal pure returns (bytes32 commitment) {
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(0, secret)
            commitment := keccak256(0, 32)
        }
    }
}
