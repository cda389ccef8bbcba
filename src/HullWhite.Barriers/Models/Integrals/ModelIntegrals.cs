using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The cells of a model, built in order of time as far as they are asked for. Where they end depends on the parameters
/// and their last time alone, so results do not depend on the order of the questions or on which thread asks.
/// </summary>
internal sealed class ModelIntegrals(ModelParameters parameters)
{
    // Fitted: the longest cell in years, and the most ∫|κ| on it, for which the series stay short and do not cancel.
    private const double LongestCell = 16;
    private const double ReversionPerCell = 2.4;

    // Fitted: a caller's function is read at seventeen points on each cell of this length, about every two days.
    private const double OpaqueCell = 1.0 / 16;

    // Limits: on the cells, and on the tries at one, each of which shortens it.
    private const int MostCells = 20 * Guard.MaxKnots;
    private const int MostTries = 2000;

    // Derived: a difference of this share of two durations loses little more than a digit.
    private const double SafeDifference = 0.05;
    private readonly Lock _gate = new();
    private ModelCell[] _cells = new ModelCell[8];
    private volatile int _count;

    public ModelParameters Parameters => parameters;

    /// <summary>
    /// The same integrals, with a cell that ends at the last time. They share the cells up to the last point of the
    /// fixed grid before it, none of which was made by reading beyond that point.
    /// </summary>
    public ModelIntegrals Until(double lastTime)
    {
        bool isBounded = double.IsFinite(parameters.LastTime) && parameters.Held(lastTime) <= parameters.LastTime;
        if (isBounded || !parameters.IsOpaque)
        {
            return this;
        }

        var bounded = new ModelIntegrals(parameters with { LastTime = Math.Max(lastTime, Rounding.SameTime) });
        double shared = OpaqueCell * Math.Floor(Math.Min(lastTime, parameters.LastTime) / OpaqueCell);
        if (shared > 0)
        {
            int count = CellAt(shared).At(shared).Cell + 1;
            bounded._cells = _cells[..count];
            bounded._count = count;
        }

        return bounded;
    }

    /// <summary>The logarithm of the discount factor is that of a model given by its parameters.</summary>
    public ModelPoint At(double time) => CellAt(time).At(time);

    /// <summary>The same at times that do not fall from lane to lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void At(Vector<double> times, ref ModelLanes lanes)
    {
        if (CellAt(Lanes.Last(times)) is var cell && times[0] >= cell.Start)
        {
            cell.At(times, ref lanes);
        }
        else
        {
            AtEach(times, ref lanes);
        }
    }

    /// <summary>
    /// The difference of the durations in each lane, where its rounding is lost in that of x; else as for points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Between(in ModelLanes from, in ModelLanes to)
    {
        Vector<double> difference = to.Duration - from.Duration;
        return Vector.LessThanAll(to.Duration * to.Duration * to.Variance, Vector<double>.One)
            || Vector.GreaterThanOrEqualAll(Vector.Abs(difference), to.Duration * SafeDifference)
            ? difference
            : BetweenEach(from.Time, to.Time);
    }

    public double Forward(double time) => CellAt(time).Forward(time);

    public double CellEnd(double time) => CellAt(time).End;

    public CellShifts ShiftsAt(double time) => CellAt(time).ShiftsUnder(parameters);

    /// <summary>The shifts of a cell that has been built.</summary>
    public CellShifts ShiftsOf(int cell) => _cells[cell].ShiftsUnder(parameters);

    /// <summary>
    /// ∫ Decay from one point to the other, with its sign. Strong mean reversion makes it tiny beside either point's
    /// Duration.
    /// </summary>
    public double Between(in ModelPoint from, in ModelPoint to)
    {
        double difference = to.Duration - from.Duration;
        return Math.Abs(difference) >= SafeDifference * to.Duration || from.Time == to.Time ? difference
            : from.Time < to.Time ? Sum(from, to)
            : -Sum(to, from);
    }

    private static double NextKnot(TimeFunction? function, double start)
    {
        double knot = Search.NextAfter(function is null ? [] : function.Knots, start);
        return function is { IsOpaque: true }
            ? Math.Min(knot, OpaqueCell * (Math.Floor(start / OpaqueCell) + 1))
            : knot;
    }

    private Vector<double> BetweenEach(Vector<double> from, Vector<double> to)
    {
        Span<double> slopes = stackalloc double[Lanes.Width];
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] = i > 0 && from[i] == from[i - 1] && to[i] == to[i - 1]
                ? slopes[i - 1]
                : Between(At(from[i]), At(to[i]));
        }

        return Lanes.Of(slopes)[0];
    }

    private void AtEach(Vector<double> times, ref ModelLanes lanes)
    {
        Span<double> rows = stackalloc double[4 * Lanes.Width];
        for (int i = 0, width = Lanes.Width; i < width; i++)
        {
            (_, rows[i], rows[width + i], rows[2 * width + i], rows[3 * width + i], _) = At(times[i]);
        }

        Span<Vector<double>> vectors = Lanes.Of(rows);
        lanes.Time = times;
        lanes.LogDiscount = vectors[0];
        lanes.Decay = vectors[1];
        lanes.Duration = vectors[2];
        lanes.Variance = vectors[3];
    }

    private double Sum(in ModelPoint from, in ModelPoint to)
    {
        ModelCell[] cells = _cells;
        if (from.Cell == to.Cell)
        {
            return cells[from.Cell].Duration(from.Time, to.Time);
        }

        double sum = cells[from.Cell].Duration(from.Time, cells[from.Cell].End)
            + cells[to.Cell].Duration(cells[to.Cell].Start, to.Time);
        for (int i = from.Cell + 1; i < to.Cell; i++)
        {
            sum += cells[i].WholeDuration;
        }

        return sum;
    }

    private ModelCell CellAt(double time)
    {
        // The count is read first: whichever array is seen after it holds at least that many cells.
        int high = _count - 1;
        ModelCell[] cells = _cells;
        if (high < 0 || cells[high].End < time)
        {
            Extend(parameters.Held(time));
            high = _count - 1;
            cells = _cells;
        }

        int low = 0;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (cells[middle].End < time)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return cells[low];
    }

    private void Extend(double time)
    {
        lock (_gate)
        {
            while (_count == 0 || _cells[_count - 1].End < time)
            {
                if (_count == MostCells)
                {
                    throw new ArgumentException(
                        FormattableString.Invariant($"The model's functions need more than {MostCells} smooth pieces ")
                        + FormattableString.Invariant($"to reach time {time}, which is the limit. Is one noisy?"));
                }

                ModelCell next = Build(_count == 0 ? null : _cells[_count - 1]);
                ModelCell[] cells = _count < _cells.Length ? _cells : [.. _cells, .. _cells];
                cells[_count] = next;
                Volatile.Write(ref _cells, cells);
                _count++;
            }
        }
    }

    private ModelCell Build(ModelCell? previous)
    {
        TimeFunction? level = parameters.Level;
        double start = previous?.End ?? 0;
        double end = Math.Min(NextKnot(parameters.MeanReversion, start), NextKnot(parameters.Volatility, start));
        end = Math.Min(end, Math.Min(NextKnot(level, start), start + LongestCell));
        end = start < parameters.LastTime ? Math.Min(end, parameters.LastTime) : end;
        Span<double> kappa = stackalloc double[ModelCell.MostInputTerms];
        Span<double> sigma = stackalloc double[kappa.Length], theta = stackalloc double[kappa.Length];
        for (int tries = 0; tries < MostTries && end > start; tries++)
        {
            int kappaTerms = parameters.ExpandReversion(start, end, kappa);
            double strength = 0;
            foreach (double coefficient in kappa[..kappaTerms])
            {
                strength += Math.Abs(coefficient);
            }

            // A long cell overstates the strength of a short one, so it shrinks at most twentyfold at a time.
            if (strength * (end - start) > 1.01 * ReversionPerCell)
            {
                end = start + Math.Max(ReversionPerCell / strength, 0.05 * (end - start));
                continue;
            }

            int sigmaTerms = parameters.ExpandVolatility(start, end, sigma);
            int thetaTerms = level?.Expand(start, end, Guard.Rate, ModelParameters.LevelName, theta) ?? 0;
            ModelCell? cell = kappaTerms > 0 && sigmaTerms > 0 && (thetaTerms > 0 || level is null)
                ? ModelCell.Create(
                    previous,
                    end,
                    parameters.InitialRate,
                    kappa[..kappaTerms],
                    sigma[..sigmaTerms],
                    theta[..thetaTerms])
                : null;
            if (cell is not null)
            {
                return cell;
            }

            end = Math.Min(0.5 * (start + end), Math.BitDecrement(end));
        }

        throw new ArgumentException(
            $"The model cannot be integrated past time {Text.Of(start)}: its mean reversion, volatility and level "
            + "must be finite and piecewise smooth there.");
    }
}
