// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

uint256 constant SEATS = 5;

/// @dev Wherever six secrets or commitments stand together, the provider's comes after the players'.
uint256 constant PROVIDER_SEAT = SEATS;
uint256 constant PARTIES = SEATS + 1;

/// @notice What a table is played for.
struct Terms {
    uint256 amount;
    uint8 rules;
    uint16 feeBps;
}

/// @title The rules of pkt.red
/// @notice How six secrets divide one stake.
library Rules {
    /// @dev Rule set 0 is `classic`, which draws from the secrets themselves.
    uint8 private constant FAIR = 1;
    uint256 private constant MAX_AMOUNT = type(uint96).max;
    uint256 private constant MAX_FEE_BPS = 500;
    uint256 private constant WHOLE_BPS = 10_000;

    function inRange(Terms memory terms) internal pure returns (bool) {
        return
            terms.amount != 0 &&
            terms.amount <= MAX_AMOUNT &&
            terms.rules <= FAIR &&
            terms.feeBps <= MAX_FEE_BPS;
    }

    function commitmentTo(bytes32 secret) internal pure returns (bytes32) {
        return keccak256(abi.encode(secret));
    }

    /// @dev `settle` spells this out, because a call there would change the verifier's code.
    function fee(Terms memory terms) internal pure returns (uint256) {
        return (terms.amount * terms.feeBps) / WHOLE_BPS;
    }

    /// @dev The terms must be in range. What the payouts leave of five stakes is the provider's.
    function settle(
        Terms memory terms,
        bytes32[PARTIES] memory secrets
    ) internal pure returns (uint256 loser, uint256[SEATS] memory payouts) {
        (uint256[SEATS] memory draws, uint256[SEATS] memory mixed) = _draw(terms.rules, secrets);

        uint256 total = 0;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            total += draws[seat];
            bool tied = draws[seat] == draws[loser];
            if (tied ? mixed[seat] < mixed[loser] : draws[seat] < draws[loser]) loser = seat;
        }

        uint256 pot = terms.amount - (terms.amount * terms.feeBps) / WHOLE_BPS;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            uint256 share = total == 0 ? pot / SEATS : (pot * draws[seat]) / total;
            payouts[seat] = seat == loser ? share : share + terms.amount;
        }
    }

    /// @dev A draw is a seat's weight in the split. Its mixed number depends on all six secrets, so
    /// that nobody can choose it.
    function _draw(
        uint8 rules,
        bytes32[PARTIES] memory secrets
    ) private pure returns (uint256[SEATS] memory draws, uint256[SEATS] memory mixed) {
        bytes32 providerSecret = secrets[PROVIDER_SEAT];
        bytes32 seed = keccak256(
            abi.encode(providerSecret, secrets[0], secrets[1], secrets[2], secrets[3], secrets[4])
        );

        uint256[SEATS] memory numbers;
        uint256 combined = uint256(providerSecret);
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            mixed[seat] = uint256(keccak256(abi.encode(seed, seat)));
            numbers[seat] = rules == FAIR ? mixed[seat] : uint256(secrets[seat]);
            combined ^= numbers[seat];
        }

        uint256 modulus = (combined % 100) + 100;
        for (uint256 seat = 0; seat < SEATS; ++seat) {
            draws[seat] = numbers[seat] % modulus;
        }
    }
}
