// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {PacketToken} from "./PacketToken.sol";
import {PacketVerify} from "./PacketVerify.sol";

/// @title Creates an escrow and a verifier for a PKT that exists
/// @notice It keeps no power over what it creates. See `PacketDeployer` for why it uses CREATE2.
contract PacketEscrowDeployer {
    bytes32 private constant SALT = 0;

    /// @notice The escrow's token. The escrow's address follows from it, so a wallet can find that.
    PacketToken public immutable TOKEN;

    /// @notice The two contracts exist.
    /// @param token PKT.
    /// @param escrow Holds stakes of that token.
    /// @param verifier Judges transcripts.
    event Deployed(PacketToken token, address escrow, PacketVerify verifier);

    /// @notice Creates the two contracts.
    /// @param token A PKT.
    /// @param escrowCode The creation code of `PacketEscrow`, which is compiled with other settings.
    constructor(PacketToken token, bytes memory escrowCode) {
        TOKEN = token;
        address escrow = Create2.deploy(0, SALT, bytes.concat(escrowCode, abi.encode(token)));
        PacketVerify verifier = new PacketVerify{salt: SALT}();
        emit Deployed(token, escrow, verifier);
    }
}
