<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
<Page imageFilename="scan.png" imageWidth="200" imageHeight="40"><TextRegion id="r"><TextLine id="l">
<Word id="w0"><Coords points="0,10 30,10 30,30 0,30"/><TextEquiv conf="0.9"><Unicode>Her</Unicode></TextEquiv></Word>
<Word id="w1"><Coords points="40,10 100,10 100,30 40,30"/><TextEquiv conf="0.5"><Unicode>motber</Unicode></TextEquiv></Word>
<Word id="w2"><Coords points="110,10 170,10 170,30 110,30"/><TextEquiv conf="0.8"><Unicode>turned</Unicode></TextEquiv></Word>
<TextEquiv><Unicode>Her motber turned</Unicode></TextEquiv></TextLine></TextRegion></Page></PcGts>
