// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// Makes every kind of frame, and fails in every way.
contract Playground {
    uint256 public count;

    constructor() payable {}

    function bump() external payable returns (uint256) {
        return ++count;
    }

    function refuse(string calldata reason) external payable {
        count = 99;
        revert(reason);
    }

    function divide(uint256 by) external pure returns (uint256) {
        return 1 / by;
    }

    function relay(address to, bytes calldata data) external payable returns (bytes memory) {
        (bool done, bytes memory output) = to.call{value: msg.value}(data);
        if (done) return output;
        assembly {
            revert(add(output, 32), mload(output))
        }
    }

    /// Survives the call's failure, and gives the caller back what the call did not take.
    function attempt(address to, uint256 value, bytes calldata data) external payable {
        (bool done, ) = to.call{value: value, gas: 300_000}(data);
        if (!done) payable(msg.sender).transfer(msg.value);
    }

    function borrow(address code, bytes calldata data) external payable returns (bytes32) {
        (bool done, ) = code.delegatecall(data);
        require(done);
        return sha256(abi.encode(this.count(), blockhash(block.number - 1)));
    }

    function spawn() external payable {
        new Mayfly{value: msg.value / 2}().end(payable(msg.sender));
        new Mayfly{salt: "salt", value: msg.value / 4}();
    }
}

contract Mayfly {
    constructor() payable {}

    function end(address payable heir) external {
        selfdestruct(heir);
    }
}

/// Takes double what it announces, and logs no approvals.
contract Liar {
    string public symbol = "ETH";
    uint8 public decimals = 2;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;

    event Transfer(address indexed from, address indexed to, uint256 amount);

    constructor() {
        balanceOf[msg.sender] = 1000;
    }

    function transfer(address to, uint256 amount) external {
        balanceOf[msg.sender] -= 2 * amount;
        balanceOf[to] += amount;
        emit Transfer(msg.sender, to, amount);
    }

    function claim() external {
        balanceOf[msg.sender] = 0;
    }

    function approve(address spender, uint256 amount) external {
        allowance[msg.sender][spender] = amount;
    }
}

contract Art is ERC721("Art", "ART") {
    constructor() {
        _mint(msg.sender, 7);
        _mint(msg.sender, 8);
    }
}

contract Tickets is ERC1155("") {
    constructor() {
        _mint(msg.sender, 1, 10, "");
        _mint(msg.sender, 2, 10, "");
    }
}

/// Announces what it does not do, and does what it does not announce.
contract Boaster {
    event Transfer(address indexed from, address indexed to, uint256 amount);
    event Approval(
        address indexed owner,
        address indexed token,
        address indexed spender,
        uint160 amount,
        uint48 expiry
    );

    address private operator;

    function sell() external {
        emit Transfer(address(0), msg.sender, 5000);
    }

    function allow(address token, address spender, uint160 amount) external {
        emit Approval(msg.sender, token, spender, amount, 0);
    }

    function authorizeOperator(address who) external {
        operator = who;
    }
}
