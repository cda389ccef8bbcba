using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Trades that are priced together, linked from each to the next. The first has the barrier that serves all.
/// </summary>
internal sealed class TradeGroup(int first)
{
    public int First { get; } = first;

    public int Last { get; set; } = first;

    public int Count { get; set; } = 1;
}

/// <summary>
/// Sorts a book's trades by their barrier. No thread has started yet, so the numbers do not depend on threads.
/// </summary>
internal sealed class TradeGroups
{
    // Fitted: large enough that a group's solve is a small part of its cost, small enough to spread one barrier's
    // trades over the cores.
    private const int LargestGroup = 1024;

    // A limit, which keeps the search linear: the schedules under one barrier that a shorter one is compared with.
    private const int MostHosts = 8;

    private readonly Contract?[] _book;
    private readonly int[] _next;
    private readonly bool _isByExpiry;

    /// <summary>Backward, only trades that expire together share a solve.</summary>
    public TradeGroups(Contract?[] book, bool isByExpiry)
    {
        _book = book;
        _next = new int[book.Length];
        _isByExpiry = isByExpiry;
        Dictionary<(BarrierCondition, double), TradeGroup>? open = null;
        TradeGroup? group = null;
        for (int i = 0; i < book.Length; i++)
        {
            // A trade that needs a solve of its own is a group of its own, so that such trades spread over the cores.
            if (book[i] is BarrierOption { IsPlain: false } or Payoff { IsLinked: true } or CouponBond)
            {
                All.Add(new TradeGroup(i));
                continue;
            }

            // Neighbours mostly share a barrier, so groups are filed and looked up only where it changes.
            if (group is not null && KeyOf(group.Last) is var last && KeyOf(i) is var next && last != next)
            {
                (open ??= [])[last] = group;
                group = open.GetValueOrDefault(next);
            }

            if (group is null || group.Count == LargestGroup)
            {
                All.Add(group = new TradeGroup(i));
            }
            else
            {
                Append(group, i, i, 1);
            }
        }

        if (open is not null && !isByExpiry)
        {
            JoinSchedules();
        }
    }

    public List<TradeGroup> All { get; } = [];

    public int After(int index) => _next[index];

    private (BarrierCondition Condition, double Expiry) KeyOf(int index) =>
        _book[index] is BarrierOption { IsPlain: true } option
            ? (option.Condition, _isByExpiry ? option.Expiry : 0)
            : (BarrierCondition.None, -1);

    private void Append(TradeGroup group, int first, int last, int count)
    {
        _next[group.Last] = first;
        group.Last = last;
        group.Count += count;
    }

    /// <summary>Each expiry of a surface has its own dates, but they are the first dates of a later one's.</summary>
    private void JoinSchedules()
    {
        double[] DatesOf(TradeGroup group) => KeyOf(group.First).Condition.Monitoring.Dates ?? [];
        Dictionary<(BarrierCondition, float), List<TradeGroup>> hosts = [];
        foreach (TradeGroup group
            in All.Where(group => DatesOf(group).Length > 0).OrderByDescending(group => DatesOf(group).Length))
        {
            var key = (KeyOf(group.First).Condition with { Monitoring = Monitoring.Never }, (float)DatesOf(group)[0]);
            List<TradeGroup> others = hosts[key] = hosts.GetValueOrDefault(key) ?? [];
            double expiry = 0;
            for (int k = 0, index = group.First; k < group.Count; k++, index = _next[index])
            {
                expiry = Math.Max(expiry, _book[index]!.Expiry);
            }

            if (others.Take(MostHosts).FirstOrDefault(other => other.Count + group.Count <= LargestGroup
                && StartsWith(DatesOf(other), DatesOf(group), expiry)) is { } host)
            {
                Append(host, group.First, group.Last, group.Count);
                group.Count = 0;
            }
            else
            {
                others.Insert(0, group);
            }
        }

        All.RemoveAll(group => group.Count == 0);
    }

    /// <summary>Whether the dates up to an expiry are the given ones, to rounding.</summary>
    private static bool StartsWith(double[] dates, double[] first, double expiry) =>
        Search.CountBefore(dates, expiry + Rounding.SameTime) == first.Length
        && first.Zip(dates).All(pair => Math.Abs(pair.First - pair.Second) <= Rounding.LongChain * pair.First);
}
