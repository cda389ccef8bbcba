using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The error of treating a stretch with next to no variance as one with none, at one wall. Beside a fresh cut or a fast
/// wall that variance would absorb a thin strip of mass, up to its square root wide. The strip matters only if the wall
/// then lets it escape.
/// </summary>
internal struct FaintVariance(Side side)
{
    private double _cutVariance;
    private double _cutSize;
    private double _stripWidth;
    private double _stripMass;
    private double _escaped;

    /// <summary>As a share of the payoff.</summary>
    public readonly double Error => _escaped + _stripMass;

    /// <summary>A jump of the wall from <paramref name="from"/>, which is infinite if a watch opens.</summary>
    public void NoteJump(double from, in WallPoint to)
    {
        double advance = side.Inward() * (to[side] - from);
        if (advance > to.Slack)
        {
            // A small cut must not hide a large one that is still fresh.
            double fresh = Math.Sqrt(Rounding.SameVariance * to.Variance / Math.Abs(to.Variance - _cutVariance));
            _cutSize = advance + double.MinNumber(1, fresh) * Math.Min(_cutSize, Math.Sqrt(to.Variance));
            _cutVariance = to.Variance;
        }

        if (advance < -_stripWidth)
        {
            _escaped = Error;
            _stripMass = 0;
        }
    }

    public void NoteStretch(in WallPoint first, in WallPoint last, bool isIgnored)
    {
        double added = Math.Max(0, last.Variance - first.Variance);
        double advance = side.Inward() * (last[side] - first[side]);
        if (_stripMass > 0)
        {
            // Mass at a distance d escapes a wall that retreats at speed m with chance 2md, and any wall with chance d
            // over the way that either travels.
            double escape = advance >= 0
                ? 1 / (advance + Math.Sqrt(added))
                : 1 / Math.Sqrt(added) - 2 * advance / added;
            _stripMass *= double.MinNumber(1, _stripWidth * escape);
        }

        if (isIgnored && added > 0 && double.IsFinite(advance))
        {
            double root = Math.Sqrt(last.Variance);
            double blur = Math.Sqrt(Math.Max(added, last.Variance - _cutVariance)) + Math.Abs(advance);
            double swept = advance > 0 ? Math.Min(advance, 0.5 * added / advance) : 0;
            double width = Math.Min(1, _cutSize / root) * added / blur + swept;
            _stripWidth = Math.Max(_stripWidth, width);
            _stripMass += width / root * Gaussian.Density(last[side] / root);
        }

        // A wall that outruns the diffusion cuts like a jump, and keeps an earlier cut from ageing.
        if (advance > 0 && advance * advance > added)
        {
            _cutVariance += added;
            NoteJump(first[side], last);
        }
    }
}
