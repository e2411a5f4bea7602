// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Permit.sol";

/// @title PKT, the token that pkt.red is played for
/// @notice A fixed supply with EIP-2612 permits. Nobody can mint, burn, freeze or pause it.
contract PacketToken is ERC20Permit {
    uint256 private constant SUPPLY = 1_000_000_000e18;

    /// @notice Who created this contract. See `PacketDeployer` for why a wallet asks.
    address public immutable DEPLOYER = msg.sender;

    /// @notice Who received the whole supply.
    address public immutable FIRST_HOLDER;

    constructor(address firstHolder) ERC20("Packet Token", "PKT") ERC20Permit("Packet Token") {
        FIRST_HOLDER = firstHolder;
        _mint(firstHolder, SUPPLY);
    }
}
