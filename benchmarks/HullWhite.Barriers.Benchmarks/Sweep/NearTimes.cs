using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>Moves some of a case's times to within a few roundings of others, as arithmetic on dates does.</summary>
internal sealed class NearTimes(Random random, ReferenceCase entry)
{
    private const int MostRoundings = 8;

    private readonly double[] _anchors =
    [
        entry.Payoff.Expiry,
        .. entry.Barrier.Window ?? entry.Barrier.Dates ?? [],
        .. entry.Model.Curve?.Times.Where(time => time < entry.Payoff.Expiry).Take(1) ?? [],
    ];

    /// <summary>In a quarter of the cases, a stepwise volatility is also zero up to the knot that moves.</summary>
    public ReferenceCase Apply()
    {
        (FunctionTerms volatility, int knot) = Moved(entry.Model.Volatility);
        if (volatility is { Kind: "piecewiseConstant", Values: { } values } && random.Next(4) == 0)
        {
            volatility = volatility with { Values = [.. values.Select((value, i) => i <= knot ? 0 : value)] };
        }

        BarrierTerms barrier = entry.Barrier;
        return entry with
        {
            Model =
                entry.Model with { Volatility = volatility, MeanReversion = Moved(entry.Model.MeanReversion).Function },
            Barrier = barrier with
            {
                Lower = barrier.Lower is null ? null : Moved(barrier.Lower).Function,
                Upper = barrier.Upper is null ? null : Moved(barrier.Upper).Function,
                Dates =
                    barrier.Dates?.Append(Math.Min(NearAnAnchor(), entry.Payoff.Expiry)).Distinct().Order().ToArray(),
            },
        };
    }

    private double NearAnAnchor()
    {
        double anchor = _anchors[random.Next(_anchors.Length)];
        return anchor
            + random.Next(anchor > 0 ? -MostRoundings : 0, MostRoundings + 1) * (Math.BitIncrement(anchor) - anchor);
    }

    private (FunctionTerms Function, int Knot) Moved(FunctionTerms function)
    {
        if (function.Times is not { Length: > 0 } times)
        {
            return (function, -1);
        }

        double time = NearAnAnchor();
        int knot = Math.Min(times.Count(earlier => earlier < time), times.Length - 1);
        return (function with { Times = [.. times[..knot], time, .. times[(knot + 1)..]] }, knot);
    }
}
