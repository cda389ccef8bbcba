using System.Numerics;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Claims, rules and walls that count only on dates, as a list of dates with their pieces. A touch comes before all
/// else at its instant. Without rules, times that share a variance are one date.
/// </summary>
internal sealed class Timetable
{
    private readonly List<Date> _dates;
    private readonly List<Piece> _pieces;
    private readonly Rules? _rules;
    private readonly Arena _arena;
    private readonly Block _sizes;
    private WallErrors _errors = new();
    private WallPoint _lastWalls;

    // The date that is being built, what is still alive on it, and how far the rules have been read.
    private Date _open = new(0, 0, 0, 0, 0, 0);
    private Cut _lower = new(double.NegativeInfinity);
    private Cut _upper = new(double.PositiveInfinity);
    private bool _hasTransfers;
    private int _transfer;
    private int _right;

    /// <summary>
    /// The claims come by expiry. The reward is paid, times its weight, up to the last of its horizons.
    /// </summary>
    public Timetable(
        Walls walls,
        ReadOnlySpan<Claim> claims,
        int channels,
        Rules? rules,
        in Rewards rewards,
        Arena arena,
        CancellationToken cancellation)
    {
        Walls = walls;
        _rules = rules;
        _arena = arena;
        _sizes = arena.TakeCleared<(double, double)>(channels);
        Rows = rules?.Channels ?? 1;
        double last =
            Math.Max(claims.IsEmpty ? 0 : claims[^1].Expiry, rewards.Horizons.IsEmpty ? 0 : rewards.Horizons[^1]);
        last = Math.Max(last, rules is { Rights: [.., var right] } ? right.Claim.Expiry : 0);
        ReadOnlySpan<double> times = Search.Before(walls.Watch.Dates, last + Rounding.SameTime);
        _dates = new(times.Length + 2);
        _pieces = new(times.Length * (rewards.Horizons.IsEmpty ? 1 : 2) + claims.Length + 2);
        Span<double> some = stackalloc double[Lanes.Width];
        for (int first = 0; first < times.Length && !IsDead; first += Lanes.Width)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Lanes.Width, times.Length - first);
            for (int i = 0; i < some.Length; i++)
            {
                some[i] = times[first + Math.Min(i, count - 1)];
            }

            WallLanes points = walls.At(Lanes.Of(some)[0]);
            (Vector<double> amount, Vector<double> slope) = rewards.Horizons.IsEmpty
                ? default
                : walls.Reward(Lanes.Of(some)[0]);
            for (int i = 0; i < count; i++)
            {
                AddUnwatched(ref claims, some[i] - Rounding.SameTime);
                AddWalls(some[i], points[i], new Term(amount[i] * rewards.Weight, slope[i]), rewards);
            }
        }

        AddUnwatched(ref claims, double.PositiveInfinity);
        Close(isLast: true);
    }

    /// <summary>The rows of a field. Without rules one serves each channel in turn, or the density for all.</summary>
    public int Rows { get; }

    public Walls Walls { get; }

    /// <summary>Whether the walls stand for others that are watched between the dates too.</summary>
    public bool IsWatchedBetween { get; init; }

    public bool HasRights => _rules is { Rights.Count: > 0 };

    public bool HasTransfers => _rules is { Transfers.Count: > 0 };

    /// <summary>Whether the channels are states of one value, and not values of their own.</summary>
    public bool IsLinked => _rules is not null;

    public Span<Date> Dates => CollectionsMarshal.AsSpan(_dates);

    /// <summary>The size of the largest value.</summary>
    public double Scale { get; private set; } = Rounding.Underflow;

    /// <summary>The largest |slope|·√v among the terms.</summary>
    public double Steepness { get; private set; }

    public ref readonly WallErrors Errors => ref _errors;

    private bool IsDead => !(_lower.Place < _upper.Place);

    public int RowOf(in Piece piece) => IsLinked ? piece.Channel : 0;

    public ReadOnlySpan<Piece> PiecesOf(in Date date) =>
        CollectionsMarshal.AsSpan(_pieces).Slice(date.FirstPiece, date.Pieces);

    public ReadOnlySpan<Right> RightsOf(in Date date) =>
        CollectionsMarshal.AsSpan(_rules?.Rights).Slice(date.FirstRight, date.Rights);

    /// <summary>The size of one value's payoffs, and their rounding.</summary>
    public (double Scale, double Rounding) SizeOf(int channel) => _sizes.As<(double, double)>()[channel];

    /// <summary>Gives a date other pieces, in which its rights have been decided.</summary>
    public void Replace(ref Date date, ReadOnlySpan<Piece> pieces)
    {
        date = date with { FirstPiece = _pieces.Count, Pieces = pieces.Length, Rights = 0 };
        _pieces.AddRange(pieces);
    }

    /// <summary>Adds the claims, transfers and rights that come before a time, in order.</summary>
    private void AddUnwatched(ref ReadOnlySpan<Claim> claims, double before)
    {
        while (true)
        {
            double claim = claims.IsEmpty ? double.PositiveInfinity : claims[0].Expiry;
            double transfer = _transfer < _rules?.Transfers.Count
                ? _rules.Transfers[_transfer].Time
                : double.PositiveInfinity;
            double right = _right < _rules?.Rights.Count ? _rules.Rights[_right].Claim.Expiry : double.PositiveInfinity;
            double time = double.MinNative(claim, double.MinNative(transfer, right));
            if (!(time < before))
            {
                return;
            }

            if (time == claim)
            {
                AddClaim(claims[0]);
                claims = claims[1..];
            }
            else if (time == transfer)
            {
                AddTransfer(_rules!.Transfers[_transfer++]);
            }
            else
            {
                AddRight(_rules!.Rights[_right].Claim);
                _right++;
            }
        }
    }

    private void AddClaim(in Claim claim)
    {
        MoveTo(claim.Expiry, claim.Variance);
        var piece = new Piece(default, default, claim.Channel, -1, 1, claim.Storage, claim.FirstTerm);
        if (claim is { IsEmpty: false, Blur: > 0 })
        {
            piece = piece with { Blurred = new(claim.Lower, claim.Upper, claim.Blur) };
            Add(double.NegativeInfinity, double.PositiveInfinity, piece);
        }
        else if (!claim.IsEmpty)
        {
            Add(claim.Lower, claim.Upper, piece);
        }
    }

    private void AddTransfer(in Transfer transfer)
    {
        MoveTo(transfer.Time, transfer.Variance);
        _hasTransfers = true;
        Add(
            transfer.Lower,
            transfer.Upper,
            new(default, default, transfer.Channel, transfer.Next, transfer.Share, default, transfer.Number));
    }

    private void AddRight(in Claim claim)
    {
        MoveTo(claim.Expiry, claim.Variance);
        _open.FirstRight = _right - _open.Rights++;
        Weigh(claim, addsUp: false);
    }

    private void AddWalls(double time, WallPoint point, Term reward, in Rewards rewards)
    {
        MoveTo(time, point.Variance);

        // Times that count as one instant have no step between them.
        WallPoint onDate = point with { Variance = _open.Variance };
        _errors.NoteInstant(point with { Noise = point.Noise + onDate.StepNoiseAfter(_lastWalls) });
        _lastWalls = onDate;
        point = point.Settled();
        int channel = Search.CountBefore(rewards.Horizons, time - Rounding.SameTime);
        foreach (Side side in Sides.Both)
        {
            ref Cut alive = ref side == Side.Lower ? ref _lower : ref _upper;
            if (side.Inward() * (point[side] - alive.Place) > 0 && !IsDead)
            {
                var cut = new Cut(point[side], Walls.TimeOfCut(side, time), side);
                if (channel < rewards.Horizons.Length && reward.Amount != 0)
                {
                    AddReward(Claim.Single(time, point.Variance, reward, _arena) with { Channel = channel }, cut);
                }

                alive = cut;
            }
        }
    }

    /// <summary>The reward is paid on what a wall takes from the live region, whatever the state of the path.</summary>
    private void AddReward(in Claim reward, in Cut cut)
    {
        (Cut lower, Cut upper) = cut.Wall == Side.Lower
            ? (_lower, cut.Place < _upper.Place ? cut : _upper with { WallTime = cut.WallTime })
            : (cut.Place > _lower.Place ? cut : _lower with { WallTime = cut.WallTime }, _upper);
        _pieces.Add(new Piece(lower, upper, reward.Channel, -1, 1, reward.Storage, Piece.Reward));
    }

    /// <summary>Adds a piece on what is alive of an interval, if anything is.</summary>
    private void Add(double lower, double upper, in Piece piece)
    {
        Cut from = lower > _lower.Place ? new Cut(lower) : _lower, to = upper < _upper.Place ? new Cut(upper) : _upper;
        if (from.Place < to.Place)
        {
            _pieces.Add(piece with { Lower = from, Upper = to });
        }
    }

    private static bool IsCarried(Interval range, ReadOnlySpan<Piece> pieces)
    {
        bool isCarried = false;
        foreach (ref readonly Piece piece in pieces)
        {
            isCarried |= piece.Continues && !piece.Range.Within(range).IsEmpty;
        }

        return isCarried;
    }

    /// <summary>Payments add up. Those that end a path do not.</summary>
    private void Weigh(in Claim claim, bool addsUp)
    {
        (double scale, double rounding) = claim.Size;
        ref (double Scale, double Rounding) size = ref _sizes.As<(double, double)>()[IsLinked ? 0 : claim.Channel];
        size = addsUp
            ? (size.Scale + scale, size.Rounding + rounding)
            : (Math.Max(size.Scale, scale), Math.Max(size.Rounding, rounding));
        Scale = double.MaxNative(Scale, size.Scale);
        double root = Math.Sqrt(claim.FinalVariance);
        foreach (Term term in claim.Terms)
        {
            Steepness = double.MaxNative(Steepness, Math.Abs(term.Slope) * root);
        }
    }

    private void MoveTo(double time, double variance)
    {
        variance = variance < Rounding.Underflow ? 0 : variance;
        double added = variance - _open.Variance;
        bool isSame = time - _open.Time <= Rounding.SameTime
            ? added <= Rounding.SameVariance * variance || (IsLinked && _open.Variance > 0)
            : added <= 0 && !IsLinked;
        if (!isSame && !IsDead)
        {
            Close(isLast: false);
            _open = new Date(time, Math.Max(variance, _open.Variance), _pieces.Count, 0, 0, 0);
            _lower = new Cut(double.NegativeInfinity);
            _upper = new Cut(double.PositiveInfinity);
        }
    }

    private void Close(bool isLast)
    {
        ReadOnlySpan<Piece> pieces = CollectionsMarshal.AsSpan(_pieces)[_open.FirstPiece..];
        foreach (ref readonly Piece piece in pieces)
        {
            if (!piece.Continues)
            {
                bool goesOn = piece.Number != Piece.Reward && (!_hasTransfers || IsCarried(piece.Range, pieces));
                Weigh(piece.AsClaim(_open), addsUp: goesOn);
            }
        }

        for (int channel = 0; channel < Rows && !_hasTransfers; channel++)
        {
            if (!IsDead && (!isLast || _open.Rights > 0))
            {
                _pieces.Add(new Piece(_lower, _upper, channel, channel, 1, default, Piece.Plain));
            }
        }

        _hasTransfers = false;
        _dates.Add(_open with { Pieces = _pieces.Count - _open.FirstPiece });
    }
}

/// <summary>
/// A multiple of the walls' reward. A touch goes to the channel of the first horizon that is not before it.
/// </summary>
internal readonly ref struct Rewards(double weight, ReadOnlySpan<double> horizons)
{
    public double Weight => weight;

    public ReadOnlySpan<double> Horizons { get; } = horizons;
}
