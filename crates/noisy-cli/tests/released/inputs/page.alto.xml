<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Layout><Page ID="p"><PrintSpace><TextBlock ID="b">
<TextLine><String CONTENT="The"/><SP/><String CONTENT="old"/><SP/><String CONTENT="bam"/><SP/><String CONTENT="stands"/></TextLine>
<TextLine><String CONTENT="by"/><SP/><String CONTENT="the"/><SP/><String CONTENT="harbour."/></TextLine>
</TextBlock></PrintSpace></Page></Layout></alto>
