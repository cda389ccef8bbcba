using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Judges whether polynomials can stand for the sampled walls, within an allowance, and makes them.</summary>
internal sealed class SegmentFit(WallSamples samples, double allowance, Plan plan)
{
    // Fitted: however little it matters to the value, the variance must be fitted to this share to keep rising.
    private const double LoosestVariance = 1e-6;

    // Fitted: the share of an allowance that dropped coefficients may take.
    private const double DroppedShare = 0.1;

    // Fitted: the share of the bound on the noise that one coefficient holds. Left in, it would ripple the wall's
    // speed.
    private const double NoiseFloor = 0.1;

    // Fitted: the error of a fit moves a value by this share of what a shift of the wall could. Derivatives feel it
    // more.
    private const double FitEffect = 0.7;
    private const double DerivativeFitEffect = 1;

    // Fitted: the share of the bound on a wall's rounding that moves the value, and how far that bound may be trusted
    // to rise within a stretch, as it does without limit where a bond matures.
    private const double NoiseEffect = 0.125;
    private const double MostNoiseRise = 100;

    // Fitted: a stretch with little variance may still be a wall's peak. It counts in full unless it lasts less than
    // this share of its time.
    private const double Brief = 3e-4;

    // The series of the variance, and then of each active wall.
    private readonly Block _series = plan.Arena.Take(3 * WallSamples.MostPoints);
    private readonly double _effect = plan.Settings.Derivatives ? DerivativeFitEffect : FitEffect;
    private Side _firstSide;
    private int _terms;

    /// <summary>The number of walls within reach.</summary>
    public int Walls { get; private set; }

    /// <summary>The error of the fit, as a share of the payoff.</summary>
    public double Error { get; private set; }

    /// <summary>The error from the rounding of the walls, as a share of the payoff.</summary>
    public double NoiseError { get; private set; }

    /// <summary>
    /// Fits the samples so that they start exactly at a point. Returns false if the stretch must be cut.
    /// </summary>
    public bool TryFit(in WallPoint start)
    {
        samples.Join(start);
        bool hasLower = samples.IsInReach(Side.Lower), hasUpper = samples.IsInReach(Side.Upper);
        _firstSide = hasLower ? Side.Lower : Side.Upper;
        Walls = (hasLower ? 1 : 0) + (hasUpper ? 1 : 0);
        if (Walls == 0)
        {
            return true;
        }

        if (!samples.IsEven() || (hasLower && !samples.IsNearItsChord(Side.Lower))
            || (hasUpper && !samples.IsNearItsChord(Side.Upper)))
        {
            return false;
        }

        if (Fit() || samples.IsFine)
        {
            return _terms > 0;
        }

        samples.Take(samples.From, samples.To, isFine: true);
        samples.Join(start);
        return Fit();
    }

    /// <summary>The polynomials, made exact at both ends.</summary>
    public Segment ToSegment(Segment? previous)
    {
        int stride = Lanes.Padded(_terms);
        Block storage = plan.Arena.Take((1 + Walls) * stride);
        for (int row = 0; row <= Walls; row++)
        {
            Span<double> powers = storage.Numbers.Slice(row * stride, stride);
            Chebyshev.ToPowers(Series(row)[.._terms], powers);
            double first = row == 0 ? samples.First.Variance : samples.First[_firstSide + row - 1];
            double rise = (row == 0 ? samples.Last.Variance : samples.Last[_firstSide + row - 1]) - first, curve = 0;
            foreach (double power in powers[2.._terms])
            {
                curve += power;
            }

            powers[0] = first;
            powers[1] = rise - curve;
        }

        return new Segment(samples.First, samples.Last, storage, _terms, _firstSide, Walls)
        {
            Start = samples.From,
            End = samples.To,
            Continues = previous is not null && previous.Walls == Walls && previous.SideOf(0) == _firstSide,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Series(int row) => _series.Numbers.Slice(row * WallSamples.MostPoints, samples.Grid.Count);

    /// <summary>
    /// Fits the series, and keeps as few terms as the allowance lets it. Returns false if all are too few.
    /// </summary>
    private bool Fit()
    {
        ref readonly WallPoint first = ref samples.First, last = ref samples.Last;
        Vector<double> nearest = Vector.Create(double.PositiveInfinity), least = nearest, most = default;
        foreach (Vector<double> noise in samples.Noises)
        {
            least = Vector.MinNative(least, noise);
            most = Vector.MaxNative(most, noise);
        }

        double motion = 0, startWeight = 0;
        samples.Grid.Fit(Lanes.Flat(samples.Variances), Lanes.Of(Series(0)));
        for (Side side = _firstSide; side < _firstSide + Walls; side++)
        {
            foreach (Vector<double> places in samples.Places(side))
            {
                nearest = Vector.MinNative(nearest, places * -side.Inward());
            }

            samples.Grid.Fit(Lanes.Flat(samples.Places(side)), Lanes.Of(Series(1 + side - _firstSide)));
            motion = double.MaxNative(motion, Math.Abs(last[side] - first[side]));
            startWeight += first.Variance == 0 ? StartWeight(side) : 0;
        }

        // Moving a wall by δ changes the value by about δ/√v, times the chance of getting that far.
        double added = samples.Added, inverseRoot = 1 / Math.Sqrt(last.Variance);
        double lasting = (samples.To - samples.From) / samples.To;
        double share = lasting > Brief
            ? 1
            : Math.Min(1, Math.Max(lasting / Brief, Math.Max(Math.Sqrt(added), motion) * inverseRoot));
        double z = double.MaxNative(0, Lanes.Least(nearest) * inverseRoot - 1 - plan.Steepness);
        double shiftWeight = (z > 0 ? Rough.Exp(-0.5 * z * z) : 1) * share * inverseRoot;
        double timeNoise = 0.5 * Rounding.Chain / lasting;
        double wallNoise =
            2 * double.MinNative(Lanes.Most(most), MostNoiseRise * Lanes.Least(least)) + motion * timeNoise;
        NoiseError = NoiseEffect * (shiftWeight + startWeight) * wallNoise;
        Error = 0;
        _terms = 2;
        double wallWeight = _effect * shiftWeight, varianceNoise = Rounding.Chain * last.Variance + added * timeNoise;
        Keep(
            Series(0),
            wallWeight * (inverseRoot + motion / added),
            varianceNoise,
            varianceNoise,
            LoosestVariance * added);
        for (int wall = 0; wall < Walls; wall++)
        {
            Keep(Series(1 + wall), wallWeight, wallNoise, NoiseFloor * wallNoise, double.MaxValue);

            // A fast wall that turns passes places twice, and its kernel there is a peak that no rule would find.
            bool mayTurn = samples.IsFast(_firstSide + wall) && !Chebyshev.IsMonotone(Series(1 + wall));
            Error += mayTurn ? double.PositiveInfinity : 0;
        }

        _terms = Error <= allowance ? _terms : 0;
        return _terms > 0;
    }

    /// <summary>
    /// Clears the terms of a series that do not matter, and counts the error of those and of what it lacks.
    /// </summary>
    private void Keep(Span<double> series, double weight, double noise, double droppedNoise, double loosest)
    {
        double spare = double.MinNative(DroppedShare * allowance / weight, DroppedShare * loosest);
        int count = Chebyshev.Needed(series, spare, droppedNoise);
        double dropped = count < series.Length ? double.MinNative(spare, Math.Abs(series[count])) : 0;

        // Once two terms are negligible, those that follow them need no estimate of their own.
        double lacking = count + 2 <= series.Length ? 0 : Math.Max(0, Chebyshev.NextCoefficient(series) - noise);
        Error += lacking <= loosest ? weight * (dropped + lacking) : double.PositiveInfinity;
        _terms = Math.Max(_terms, count);
        for (int k = count; k < series.Length; k++)
        {
            series[k] = 0;
        }
    }

    /// <summary>
    /// A wall that leaves at speed m from a distance d is touched with chance exp(−2md). This is its slope in d.
    /// </summary>
    private double StartWeight(Side side)
    {
        double speed = side.Inward() * (samples.First[side] - samples.Last[side]) / samples.Added;
        return speed > 0 ? 2 * speed * Rough.Exp(-2 * speed * Math.Abs(samples.First[side])) : 0;
    }
}
