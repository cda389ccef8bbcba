using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>How hard one attempt at a solve works: its scheme, its goal, and how far from the start a wall still matters.</summary>
internal sealed class Plan
{
    /// <summary>The largest |slope|·√v that one measure serves. Beyond it a term's mass lies where the density is too small to be known well.</summary>
    public const double MaxSteepness = 1;

    /// <summary>In standard deviations, the farthest that a wall is followed. What a series puts beyond it is noise, which a steep term would magnify.</summary>
    public const double Farthest = 20;

    private readonly bool _isFine;

    /// <summary>The spectral scheme is tried with 12 nodes a panel or, if <paramref name="isFine"/>, with 16 and a tighter goal.</summary>
    public Plan(SolverSettings settings, double scale, double steepness, bool isFine, Arena arena)
    {
        (Settings, Scale, Steepness, _isFine, Arena) = (settings, scale, steepness, isFine, arena);
        Goal = Math.Clamp(settings.Tolerance / (isFine ? 50 : 1), 1e-14 * scale, 1e-4 * scale);
        Reach = Math.Sqrt(2 * Math.Log(scale / Goal)) + 1.2 + steepness + (settings.Derivatives ? 0.8 : 0);
        Scheme = settings.Scheme switch
        {
            QuadratureScheme.Trapezoid => Collocation.Trapezoid,
            QuadratureScheme.Simpson => Collocation.Simpson,
            _ => !isFine && Goal > 8 * Collocation.Spectral.QuadratureError * scale ? Collocation.Spectral : Collocation.FineSpectral,
        };
    }

    public SolverSettings Settings { get; }

    public Arena Arena { get; }

    public Collocation Scheme { get; }

    public bool IsAdaptive => Settings.Scheme == QuadratureScheme.Spectral;

    /// <summary>The size of the largest payoff.</summary>
    public double Scale { get; }

    /// <summary>The largest |slope|·√v among the terms.</summary>
    public double Steepness { get; }

    /// <summary>The absolute error aimed at.</summary>
    public double Goal { get; }

    /// <summary>The number of standard deviations beyond which nothing matters.</summary>
    public double Reach { get; }

    /// <summary>The error that no panel sees, relative to the payoff: quadrature, fast summation, and what lies beyond reach.</summary>
    public double BaseError => Scheme.QuadratureError + 0.02 * Goal / Scale;

    /// <summary>Beside a wall gamma is a small difference of large integrals, which calls for the finer rule from the first.</summary>
    public static bool StartsFine(Walls walls, double variance, SolverSettings settings) =>
        settings.Derivatives && walls.Watch.Covers(0) && walls.At(0) is var today && Math.Min(-today.Lower, today.Upper) < 0.02 * Math.Sqrt(variance);

    /// <summary>Whether an attempt that ends with this error is the last one needed. A fixed grid is not asked to meet the tolerance.</summary>
    public bool Accepts(double error) => !IsAdaptive || Judge(error / Settings.Tolerance) <= 1;

    /// <summary>The plan for the next attempt, or null after the last.</summary>
    public Plan? Finer() => _isFine ? null : new Plan(Settings, Scale, Steepness, isFine: true, Arena);

    /// <summary>Every choice of the grid passes its ratio of error to allowance through here.</summary>
    public double Judge(double excess) => Settings.Grid?.Judge(excess) ?? excess;
}
