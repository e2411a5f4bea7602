// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {SEATS, Terms} from "./Rules.sol";

struct Offer {
    address provider;
    bytes32 commitment;
    uint256 amount;
    uint8 rules;
    uint16 feeBps;
    uint64 startBy;
    uint32 revealWindow;
}

struct Stake {
    bytes32 session;
    address provider;
    uint256 amount;
    bytes32 commitment;
}

struct Ready {
    bytes32 session;
    address[SEATS] players;
    bytes32[SEATS] commitments;
}

struct Reveal {
    bytes32 session;
    bytes32 secret;
}

struct Settle {
    bytes32 session;
    bytes32 secret;
    uint256[SEATS] payouts;
}

struct Cancel {
    bytes32 session;
}

/// @title The game's messages
/// @notice Their EIP-712 hashes, and the check of a signature.
library Messages {
    bytes32 private constant DOMAIN_TYPE = keccak256(
        "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"
    );
    bytes32 private constant OFFER_TYPE = keccak256(
        "Offer(address provider,bytes32 commitment,uint256 amount,uint8 rules,uint16 feeBps,"
        "uint64 startBy,uint32 revealWindow)"
    );
    bytes32 private constant STAKE_TYPE = keccak256(
        "Stake(bytes32 session,address provider,uint256 amount,bytes32 commitment)"
    );
    bytes32 private constant READY_TYPE = keccak256(
        "Ready(bytes32 session,address[] players,bytes32[] commitments)"
    );
    bytes32 private constant REVEAL_TYPE = keccak256("Reveal(bytes32 session,bytes32 secret)");
    bytes32 private constant SETTLE_TYPE = keccak256(
        "Settle(bytes32 session,bytes32 secret,uint256[] payouts)"
    );
    bytes32 private constant CANCEL_TYPE = keccak256("Cancel(bytes32 session)");

    /// @dev Takes any chain and escrow, because the verifier judges games played elsewhere.
    function hashDomain(uint256 chainId, address escrow) internal pure returns (bytes32) {
        return
            keccak256(
                abi.encode(DOMAIN_TYPE, keccak256("pkt.red"), keccak256("1"), chainId, escrow)
            );
    }

    function hash(Offer memory offer) internal pure returns (bytes32) {
        return keccak256(abi.encode(OFFER_TYPE, offer));
    }

    function hash(Stake memory stake) internal pure returns (bytes32) {
        return keccak256(abi.encode(STAKE_TYPE, stake));
    }

    function hash(Ready memory ready) internal pure returns (bytes32) {
        bytes32 players = keccak256(abi.encode(ready.players));
        bytes32 commitments = keccak256(abi.encode(ready.commitments));
        return keccak256(abi.encode(READY_TYPE, ready.session, players, commitments));
    }

    function hash(Reveal memory reveal) internal pure returns (bytes32) {
        return keccak256(abi.encode(REVEAL_TYPE, reveal));
    }

    function hash(Settle memory settle) internal pure returns (bytes32) {
        bytes32 payouts = keccak256(abi.encode(settle.payouts));
        return keccak256(abi.encode(SETTLE_TYPE, settle.session, settle.secret, payouts));
    }

    function hash(Cancel memory cancel) internal pure returns (bytes32) {
        return keccak256(abi.encode(CANCEL_TYPE, cancel));
    }

    function terms(Offer memory offer) internal pure returns (Terms memory) {
        return Terms({amount: offer.amount, rules: offer.rules, feeBps: offer.feeBps});
    }

    /// @dev Accepts one spelling only: 65 bytes, low s, and v of 27 or 28.
    function isSignedBy(
        address signer,
        bytes32 digest,
        bytes memory signature
    ) internal pure returns (bool) {
        (address recovered, ECDSA.RecoverError fault, ) = ECDSA.tryRecover(digest, signature);
        return fault == ECDSA.RecoverError.NoError && recovered == signer;
    }
}
