using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The one place where the error of a value is put together, and where a solve is tried again if it is too large.
/// </summary>
internal static class TotalError
{
    // Fitted: rounding of the walls changes the chance of surviving by at most this multiple of its own share of
    // itself.
    private const double NoiseLeverage = 30;

    // Fitted: a second attempt aims this many times finer, which leaves room for a march of thousands of layers.
    private const double Tightening = 50;

    /// <summary>
    /// The goals of the attempts at a solve. Each is made only if the one before misses the tolerance.
    /// </summary>
    public static (double First, double Second) Goals(SolverSettings settings) =>
        (Math.Min(settings.Tolerance, settings.Aim), Math.Min(settings.Tolerance / Tightening, settings.Aim));

    public static bool Meets(ReadOnlySpan<Solution> solutions, SolverSettings settings)
    {
        bool meets = true;
        foreach (Solution solution in solutions)
        {
            meets &= solution.Error <= settings.Tolerance;
        }

        return meets;
    }

    /// <summary>The error of a value whose payoffs have this size and rounding.</summary>
    /// <param name="layers">
    /// The tails of the series, weighted by their influence; or the error of a roll's grids.
    /// </param>
    /// <param name="size">The size of the payoffs, and the rounding of their value.</param>
    /// <param name="atStake">
    /// The part of the value that the walls could change; their rounding matters less if it is small.
    /// </param>
    /// <param name="walls">The walls as they were fitted.</param>
    /// <param name="plan">The attempt.</param>
    public static double Of(
        double layers, (double Scale, double Rounding) size, double atStake, in WallErrors walls, Plan plan)
    {
        double bounded = Plan.BoundShare * plan.Goal / plan.Scale * size.Scale;
        double stake = Math.Abs(atStake) + Rounding.Finest * size.Scale;
        double noise =
            Math.Min(walls.Noise * size.Scale, NoiseLeverage * stake * Math.Max(walls.Noise, walls.StartNoise));
        return layers + bounded + walls.Shape * size.Scale + noise + size.Rounding;
    }
}
