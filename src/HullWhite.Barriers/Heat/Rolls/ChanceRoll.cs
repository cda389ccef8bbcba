using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Finds the chance that each right is used, from a timetable whose rights have been decided.</summary>
internal sealed class ChanceRoll(RollPlan roll, RollField field, double[] chances) : Roll(roll, field)
{
    /// <summary>
    /// The chances under a measure in which x has a given mean on each date. This spoils the timetable.
    /// </summary>
    public static double[] Of(
        Timetable timetable, int rights, ReadOnlySpan<double> means, SolverSettings settings, Arena arena)
    {
        Block one = Claim.Single(0, 0, new Term(1, 0), arena).Storage;
        for (int k = 0; k < means.Length; k++)
        {
            double mean = means[k];
            IEnumerable<Piece> pieces = timetable.PiecesOf(timetable.Dates[k]).ToArray()
                .Where(piece => piece.Continues || piece.Right >= 0)
                .Select(piece => piece with
                {
                    Lower = new(piece.Lower.Place - mean),
                    Upper = new(piece.Upper.Place - mean),
                    Storage = one,
                });
            timetable.Replace(ref timetable.Dates[k], [.. pieces]);
        }

        var chances = new double[rights];
        var roll = new RollPlan(timetable, new Plan(settings, settings.Tolerance, 1, 0, arena));
        new ChanceRoll(roll, RollEngine.FieldsFor(roll)(), chances).Forward([default]);
        return chances;
    }

    protected override void Note(int date, in Piece piece, ReadOnlySpan<TermValue> values, double byBlur) =>
        chances[piece.Right] += values[0].Value;
}
