using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Puts flows that rights can cancel into decisions, with no dates but those of the rights and of a barrier. A flow is
/// counted at the last of those dates that can cancel it. A right then takes back what it cancels and has been counted,
/// and adds what it leaves and has not.
/// </summary>
internal static class Cancellations
{
    /// <summary>The decisions, by time.</summary>
    /// <param name="flows">By the order in which rights spare them, each with the time at which it is counted.</param>
    /// <param name="rights">By time: what each pays besides, and how many of the flows it spares.</param>
    public static Decision[] Of(
        IReadOnlyList<(double Counted, CashFlow Flow)> flows, IEnumerable<(Decision Offer, int Spared)> rights)
    {
        int[] order = [.. Enumerable.Range(0, flows.Count).OrderBy(i => flows[i].Counted)];
        var counted = new SortedSet<int>();
        var pending = new SortedSet<int>(order);
        List<Decision> decisions = [];
        int next = 0;
        foreach ((Decision offer, int spared) in rights)
        {
            CountUpTo(offer.Time);
            decisions.Add(offer with
            {
                Flows = CashFlow.Netted(
                [
                    .. offer.Flows,
                    .. pending.TakeWhile(i => i < spared).Select(i => flows[i].Flow),
                    .. counted.Reverse().TakeWhile(i => i >= spared).Select(i => flows[i].Flow.Times(-1)),
                ]),
            });
        }

        CountUpTo(double.PositiveInfinity);
        return [.. decisions.OrderBy(decision => decision.Time)];

        // A flow that is counted within rounding of a right is counted with it.
        void CountUpTo(double time)
        {
            while (next < order.Length && flows[order[next]].Counted is var when && when <= time + Rounding.SameTime)
            {
                int[] due = [.. order.Skip(next).TakeWhile(i => flows[i].Counted == when)];
                decisions.Add(Decision.Certain(Math.Min(when, time), CashFlow.Netted(due.Select(i => flows[i].Flow))));
                counted.UnionWith(due);
                pending.ExceptWith(due);
                next += due.Length;
            }
        }
    }
}
