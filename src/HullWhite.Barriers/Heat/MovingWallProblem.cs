using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// One piece of a payoff: <paramref name="Amount"/>·exp(<paramref name="Growth"/>·x) where From &lt; x &lt; To, and
/// zero elsewhere.
/// </summary>
/// <param name="Amount">The value at x = 0.</param>
/// <param name="Growth">The rate of growth in x; 0 for a constant.</param>
/// <param name="From">The lower end of the interval.</param>
/// <param name="To">The upper end of the interval.</param>
public sealed record PayoffPiece(
    double Amount, double Growth = 0, double From = double.NegativeInfinity, double To = double.PositiveInfinity)
{
    /// <summary>The formula and its interval, in the invariant culture.</summary>
    public override string ToString() =>
        Text.Of(Amount) + (Growth == 0 ? "" : $"*exp({Text.Of(Growth)}*x)") + (From, To) switch
        {
            (double.NegativeInfinity, double.PositiveInfinity) => "",
            (double.NegativeInfinity, _) => $" for x < {Text.Of(To)}",
            (_, double.PositiveInfinity) => $" for x > {Text.Of(From)}",
            _ => $" for {Text.Of(From)} < x < {Text.Of(To)}",
        };
}

/// <summary>
/// The heat equation ∂u/∂t + ½·∂²u/∂x² = 0 between moving absorbing walls. Its solution at x = 0, t = 0 is the mean
/// payoff of a standard Brownian motion from 0, counted on the paths that touch no wall up to the horizon.
/// </summary>
public sealed class MovingWallProblem
{
    /// <summary>
    /// States a problem. A wall may jump, and may be infinite where it is absent. It counts at the horizon, and at a
    /// knot even if it stands there alone.
    /// </summary>
    /// <param name="horizon">The time of the payoff, which is also the variance of x then.</param>
    /// <param name="lowerWall">The lower wall as a function of time, or null for none.</param>
    /// <param name="upperWall">The upper wall as a function of time, or null for none.</param>
    /// <param name="payoff">
    /// Pieces that are summed. The default is 1, which gives the chance of touching no wall. The limit is 50 million,
    /// or 2 million from a sequence that cannot tell its length.
    /// </param>
    /// <param name="knots">
    /// Increasing times at which a wall jumps or has a kink. Those left out are searched for, but a feature narrower
    /// than 1% of the horizon must be declared. The limit is 50,000.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A number is NaN, the horizon is negative or infinite, the knots are not increasing, or a list is over its limit.
    /// </exception>
    public MovingWallProblem(
        double horizon,
        Func<double, double>? lowerWall = null,
        Func<double, double>? upperWall = null,
        IEnumerable<PayoffPiece>? payoff = null,
        IEnumerable<double>? knots = null)
    {
        Horizon = Guard.NotNegative(horizon);
        LowerWall = lowerWall;
        UpperWall = upperWall;
        Knots = Guard.Increasing(knots ?? [], 0, Guard.NotNegative, nameof(knots));
        Pieces = payoff is null ? [new PayoffPiece(1)] : Lists.Copy(payoff, Lists.MostTrades, nameof(payoff));
        foreach (PayoffPiece piece in Pieces)
        {
            ArgumentNullException.ThrowIfNull(piece, nameof(payoff));
            Guard.Finite(piece.Amount, "payoff[].Amount");
            Guard.Finite(piece.Growth, "payoff[].Growth");
            if (!(piece.From <= piece.To))
            {
                throw Guard.Broken("payoff[].From", piece.From, $"it must be a number no greater than To, {piece.To}");
            }
        }
    }

    internal double Horizon { get; }

    internal Func<double, double>? LowerWall { get; }

    internal Func<double, double>? UpperWall { get; }

    internal PayoffPiece[] Pieces { get; }

    internal double[] Knots { get; }

    /// <summary>The horizon, the walls and the payoff.</summary>
    public override string ToString()
    {
        string walls = (LowerWall, UpperWall) switch
        {
            (null, null) => "no wall",
            (null, _) => "an upper wall",
            (_, null) => "a lower wall",
            _ => "two walls",
        };
        string knots = Knots.Length == 0 ? "" : $" and knots {Text.Of(Knots)}";
        string payoff = Pieces is [var only] ? only.ToString() : $"{Text.Of(Pieces.Length)} pieces";
        return $"Brownian motion up to {Text.Of(Horizon)} with {walls}{knots}, paying {payoff}";
    }
}
