// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {PacketToken} from "./PacketToken.sol";
import {PacketVerify} from "./PacketVerify.sol";

/// @title Creates one set of the game's contracts, in one transaction
/// @notice Its sender receives all PKT. It keeps no power over what it creates.
/// @dev Runtime code does not prove a contract genuine: a hostile constructor can plant a game or an
/// allowance in storage and then return the very same code. A CREATE2 address commits to the
/// constructor and its arguments too, so a wallet that recomputes the address knows both.
contract PacketDeployer {
    bytes32 private constant SALT = 0;

    /// @notice The three contracts exist.
    /// @param token PKT.
    /// @param escrow Holds stakes of that token.
    /// @param verifier Judges transcripts.
    event Deployed(PacketToken token, address escrow, PacketVerify verifier);

    /// @notice Creates the three contracts.
    /// @param escrowCode The creation code of `PacketEscrow`, which is compiled with other settings.
    constructor(bytes memory escrowCode) {
        PacketToken token = new PacketToken{salt: SALT}(msg.sender);
        address escrow = Create2.deploy(0, SALT, bytes.concat(escrowCode, abi.encode(token)));
        PacketVerify verifier = new PacketVerify{salt: SALT}();
        emit Deployed(token, escrow, verifier);
    }
}
