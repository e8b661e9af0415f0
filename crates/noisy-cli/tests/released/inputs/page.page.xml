<?xml version="1.0" encoding="UTF-8"?>
<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"><Page><TextRegion id="r"><TextLine id="l">
<Word id="w0"><Glyph id="g00"><TextEquiv><Unicode>T</Unicode></TextEquiv></Glyph><Glyph id="g01"><TextEquiv><Unicode>h</Unicode></TextEquiv></Glyph><Glyph id="g02"><TextEquiv><Unicode>e</Unicode></TextEquiv></Glyph><TextEquiv><Unicode>The</Unicode></TextEquiv></Word>
<Word id="w1"><Glyph id="g10"><TextEquiv><Unicode>o</Unicode></TextEquiv></Glyph><Glyph id="g11"><TextEquiv><Unicode>l</Unicode></TextEquiv></Glyph><Glyph id="g12"><TextEquiv><Unicode>d</Unicode></TextEquiv></Glyph><TextEquiv><Unicode>old</Unicode></TextEquiv></Word>
<Word id="w2"><Glyph id="g20"><TextEquiv><Unicode>b</Unicode></TextEquiv></Glyph><Glyph id="g21"><TextEquiv><Unicode>a</Unicode></TextEquiv></Glyph><Glyph id="g22"><TextEquiv><Unicode>m</Unicode></TextEquiv></Glyph><TextEquiv><Unicode>bam</Unicode></TextEquiv></Word>
<TextEquiv><Unicode>The old bam</Unicode></TextEquiv></TextLine>
<TextEquiv><Unicode>The old bam</Unicode></TextEquiv></TextRegion></Page></PcGts>
