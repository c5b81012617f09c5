using BoundedChoice;
using BoundedChoice.Data;
using BoundedChoice.Encodings;
using ListRational;

using var engine = new Engine();
var subject = Dataset.Read("datasets/paper/three-items.csv").Subjects[0];

var cla = ModelCatalog.Parse("cla");
Console.WriteLine($"cla score: {engine.Score(subject, cla).Value}");
var preferences = new SortedSet<string>();
engine.Enumerate(subject, cla, primitive =>
    preferences.Add(string.Join(">", primitive.Preference!.Ranking().Select(item => subject.Alternatives[item])))
);
Console.WriteLine($"cla preferences: {string.Join(", ", preferences)}");

var model = new ListRationalChoice();
Console.WriteLine($"score: {engine.Score(subject, model).Value}");
Console.WriteLine($"primitives: {engine.Enumerate(subject, model, visit: null).Count}");
var random = engine.Area(Design.Parse("4"), model);
Console.WriteLine($"explains {random.CountAt(0)} of {random.Total}");
Console.WriteLine(
    $"against rs-asym: {engine.Compare(model, ModelCatalog.Parse("rs-asym"), Design.Parse("4")).Verdict}"
);
