using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// How hard one attempt at a solve works: its goal, how that is shared out, and how far a wall still matters.
/// </summary>
internal sealed class Plan
{
    /// <summary>
    /// Fitted: the largest |slope|·√v that one measure serves. Beyond it a term's mass lies where the density is too
    /// small to be known well.
    /// </summary>
    public const double MostSteepness = 1;

    /// <summary>
    /// Derived: the farthest that a wall is followed, in standard deviations. The density there is e⁻²⁰⁰, the least
    /// that the vector exponential gives.
    /// </summary>
    public const double Farthest = 20;

    // Fitted, as shares of the goal: for the series of the layers; for the fit of the walls; and for all that is held
    // to a bound and not measured, which is quadrature, fast summation and what lies out of reach.
    public const double LayerShare = 0.65;
    public const double WallShare = 0.15;
    public const double BoundShare = 0.15;

    // Fitted: the estimates hold only once the error is this small beside the payoff.
    private const double LoosestGoal = 1e-4;

    // Fitted: a path gets z standard deviations away with chance 2·N(−z), and this margin on z makes that well under a
    // thousandth of the goal. Two derivatives multiply the chance by about z², which the second margin makes up.
    private const double ReachMargin = 1.1;
    private const double DerivativeMargin = 0.8;

    public Plan(SolverSettings settings, double goal, double scale, double steepness, Arena arena)
    {
        Settings = settings;
        Scale = scale;
        Steepness = steepness;
        Arena = arena;
        Goal = Math.Clamp(goal, Rounding.LongChain * scale, LoosestGoal * scale);
        Depth = Math.Log(scale / Goal);
        Reach = Math.Sqrt(2 * Depth) + ReachMargin + steepness + (settings.Derivatives ? DerivativeMargin : 0);
    }

    public SolverSettings Settings { get; }

    public Arena Arena { get; }

    public bool IsAdaptive => Settings.Scheme == QuadratureScheme.Spectral;

    /// <summary>The size of the largest payoff.</summary>
    public double Scale { get; }

    /// <summary>The largest |slope|·√v among the terms.</summary>
    public double Steepness { get; }

    /// <summary>The absolute error aimed at.</summary>
    public double Goal { get; }

    /// <summary>ln(scale/goal).</summary>
    public double Depth { get; }

    /// <summary>The number of standard deviations beyond which nothing matters.</summary>
    public double Reach { get; }
}
