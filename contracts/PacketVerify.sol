// SPDX-License-Identifier: MIT
pragma solidity 0.8.39;

import {Messages} from "./lib/Messages.sol";
import {Phase, Reason, Referee, Table} from "./lib/Referee.sol";
import {RlpCursor} from "./lib/RlpCursor.sol";
import {SEATS} from "./lib/Rules.sol";
import {Envelope, MAX_MESSAGES, Transcript} from "./lib/Transcript.sol";

/// @title Says whether a pkt.red game was honest
/// @notice It has no state and takes the domain from the transcript, so any deployment can judge a
/// game from any chain. Whether tokens moved is for that game's escrow to show.
contract PacketVerify {
    enum Verdict {
        Invalid,
        Incomplete,
        Cancelled,
        Settled
    }

    struct Report {
        Verdict verdict;
        /// @dev When invalid: what is wrong with the first bad message, and its position from 0.
        Reason reason;
        uint256 index;
        /// @dev When settled.
        uint256 loser;
        uint256[SEATS] payouts;
        /// @dev The header's domain, unless the fault lies outside the messages.
        bool hasDomain;
        uint256 chainId;
        address escrow;
    }

    /// @notice Checks every signature, the order of the messages, the secrets and the payouts.
    /// @param transcript Any bytes. What is no transcript is reported as malformed, not reverted.
    /// @return report The verdict, and the domain that it holds for.
    function verify(bytes calldata transcript) external pure returns (Report memory report) {
        (Envelope memory envelope, bool readable) = Transcript.open(transcript);
        if (!readable) return _invalid(report, Reason.Malformed, 0);

        report.hasDomain = true;
        report.chainId = envelope.chainId;
        report.escrow = envelope.escrow;
        if (Transcript.exceedsLimit(envelope.messages)) {
            return _invalid(report, Reason.Malformed, MAX_MESSAGES);
        }

        Table memory table;
        table.domainHash = Messages.hashDomain(envelope.chainId, envelope.escrow);
        for (uint256 index = 0; !RlpCursor.atEnd(envelope.messages); ++index) {
            Reason reason = Referee.admit(table, Transcript.readMessage(envelope.messages));
            if (reason != Reason.None) return _invalid(report, reason, index);
        }

        if (table.phase == Phase.Settled) {
            report.verdict = Verdict.Settled;
            report.loser = table.loser;
            report.payouts = table.payouts;
        } else {
            report.verdict =
                table.phase == Phase.Cancelled ? Verdict.Cancelled : Verdict.Incomplete;
        }
    }

    function _invalid(
        Report memory report,
        Reason reason,
        uint256 index
    ) private pure returns (Report memory) {
        report.verdict = Verdict.Invalid;
        report.reason = reason;
        report.index = index;
        return report;
    }
}
