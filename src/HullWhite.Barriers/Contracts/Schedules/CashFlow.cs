namespace HullWhite.Barriers;

/// <summary>An amount per unit notional, paid at a time. If it has a growth, it is multiplied by that.</summary>
internal readonly record struct CashFlow(double Time, double Amount, RateGrowth? Growth = null)
{
    public CashFlow Times(double factor) => this with { Amount = factor * Amount };

    /// <summary>The same flows by time, with the fixed amounts of each time added up and zeros left out.</summary>
    public static CashFlow[] Netted(IEnumerable<CashFlow> flows)
    {
        List<CashFlow> netted = [];
        foreach (CashFlow flow in flows.OrderBy(flow => flow.Time).ThenBy(flow => flow.Growth is null))
        {
            if (netted is [.., { Growth: null } last] && last.Time == flow.Time)
            {
                netted[^1] = last with { Amount = last.Amount + flow.Amount };
            }
            else
            {
                netted.Add(flow);
            }
        }

        netted.RemoveAll(flow => flow.Amount == 0);
        return [.. netted];
    }
}

/// <summary>What 1 grows to over a period at an index's rate: 1 + accrual·rate.</summary>
/// <param name="Fixing">When a term rate is set. A compounded one has the start here.</param>
/// <param name="Start">The start of the period, or today if that is later.</param>
/// <param name="End">The end of the period.</param>
/// <param name="Index">The name of the projection curve, or null for the discount curve.</param>
/// <param name="IsCompounded">Whether it follows the overnight rate, and so is known only at the end.</param>
internal sealed record RateGrowth(double Fixing, double Start, double End, string? Index, bool IsCompounded);
